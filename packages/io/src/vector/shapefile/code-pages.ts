export type Decoder = (bytes: Uint8Array) => string;

/** Bytes 128 to 255 of the pages that `TextDecoder` lacks, and of 1252, which some versions of Node get wrong. */
const UPPER_HALVES: Readonly<Record<string, string>> = {
  437: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
  850: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0",
  852: "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0",
  1252: "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ\u00a0¡¢£¤¥¦§¨©ª«¬\u00ad®¯°±²³´µ¶·¸¹º»¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ",
};

const LABELS: Readonly<Record<string, string>> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  20866: "koi8-r",
  65001: "utf-8",
};

/** The language driver bytes that name each page, in the header of a .dbf. */
const DRIVERS: Readonly<Record<string, readonly number[]>> = {
  437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  866: [0x26, 0x65],
  874: [0x50, 0x7c],
  932: [0x13, 0x7b],
  936: [0x4d, 0x7a],
  949: [0x4e, 0x79],
  950: [0x4f, 0x78],
  1250: [0xc8],
  1251: [0xc9],
  1252: [0x03, 0x57, 0x58, 0x59],
  1253: [0xcb],
  1254: [0xca],
  1257: [0xcc],
  10000: [0x04],
};

export function pageOfDriver(driver: number): string | undefined {
  return Object.keys(DRIVERS).find((page) => DRIVERS[page].includes(driver));
}

function byTable(upperHalf: string): Decoder {
  return (bytes) => bytes.reduce((text, byte) => text + (upperHalf[byte - 128] ?? String.fromCharCode(byte)), "");
}

export const WESTERN: Decoder = byTable(UPPER_HALVES[1252]);

/** Takes the spellings of .cpg files, such as "UTF-8", "ANSI 1251", "CP850" and "88592". */
export function decoderFor(name: string): Decoder | undefined {
  const page = name.toLowerCase().replace(/^(ansi|oem|cp|ibm|windows|iso)[\s_-]*(?=\d)/, "");
  if (Object.hasOwn(UPPER_HALVES, page)) return byTable(UPPER_HALVES[page]);
  const label = Object.hasOwn(LABELS, page)
    ? LABELS[page]
    : page
        .replace(/^8859[\s_-]?/, "iso-8859-")
        .replace(/^\d+$/, "windows-$&")
        .replace(/^utf[\s_]/, "utf-");
  try {
    const decoder = new TextDecoder(label);
    // A field's width may have cut its last character in two.
    return decoder.encoding === "windows-1252" ? WESTERN : (bytes) => decoder.decode(bytes).replace(/\ufffd$/, "");
  } catch {
    return undefined;
  }
}
