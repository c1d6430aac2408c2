// A PNG is chunks, each a length, a type, data and a checksum. Its pixels are one strip, from the first IDAT chunk on.
import { type BlockFormat, LONGEST_SIDE, plainStrips, storedImageIn } from "../blocks/block-format.js";
import { crc32 } from "../bytes/crc32.js";
import { type OpenedFile, viewOf } from "../bytes/opened-file.js";
import type { RasterDescription, RasterFacts } from "../raster/description.js";
import { refuseDamage, refuseSize } from "../raster/refusals.js";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const WIDEST = 2 ** 21;
const MOST_CHUNKS_BEFORE_PIXELS = 4096;
/** The chunks that we read, and the most data that each can have. */
const WANTED: Readonly<Record<string, number | undefined>> = { IHDR: 13, PLTE: 768, tRNS: 256 };

interface ColourType {
  readonly numBands: number;
  readonly depths: readonly number[];
  readonly alphaBand?: number;
}

const INDEXED = 3;
const COLOUR_TYPES: Readonly<Record<number, ColourType | undefined>> = {
  0: { numBands: 1, depths: [1, 2, 4, 8, 16] },
  2: { numBands: 3, depths: [8, 16] },
  [INDEXED]: { numBands: 1, depths: [1, 2, 4, 8] },
  4: { numBands: 2, depths: [8, 16], alphaBand: 1 },
  6: { numBands: 4, depths: [8, 16], alphaBand: 3 },
};

async function readChunks(file: OpenedFile): Promise<{ chunks: Map<string, Uint8Array>; pixelsAt: number }> {
  const chunks = new Map<string, Uint8Array>();
  for (let at = SIGNATURE.length, count = 0; count < MOST_CHUNKS_BEFORE_PIXELS; count++) {
    const head = await file.read(at, 8);
    const [length, type] = [viewOf(head).getUint32(0), String.fromCharCode(...head.subarray(4))];
    if (type === "IDAT") return { chunks, pixelsAt: at };
    if (!/^[a-z]{4}$/i.test(type) || type === "IEND") break;
    const most = WANTED[type];
    if (most !== undefined) {
      if (length > most) refuseDamage(file.name, `its ${type} chunk claims ${length} bytes`);
      const bytes = await file.read(at + 4, length + 8);
      const isWhole = crc32(bytes.subarray(0, -4)) === viewOf(bytes).getUint32(length + 4);
      chunks.set(
        type,
        isWhole ? bytes.subarray(4, -4) : refuseDamage(file.name, `its ${type} chunk fails its checksum`),
      );
    }
    at += length + 12;
  }
  return refuseDamage(file.name, "its chunks lead to no pixel data");
}

/** As in GDAL, a lone transparent entry is the no-data value. */
function paletteFacts(colours: Uint8Array, opacities: Uint8Array = new Uint8Array()): RasterFacts {
  const palette = Array.from({ length: Math.floor(colours.length / 3) }, (_, i) => {
    const [red, green, blue] = colours.subarray(3 * i);
    return [red, green, blue, opacities[i] ?? 255] as const;
  });
  const clear = opacities.indexOf(0);
  return { palette, noData: clear >= 0 && clear === opacities.lastIndexOf(0) ? clear : undefined };
}

function transparencyFacts({ numBands, alphaBand }: ColourType, transparent: Uint8Array | undefined): RasterFacts {
  if (alphaBand !== undefined || transparent?.length !== 2 * numBands) return { alphaBand };
  const values = Array.from({ length: numBands }, (_, band) => viewOf(transparent).getUint16(2 * band));
  return numBands === 1 ? { noData: values[0] } : { noDataColour: values };
}

export async function describePng(file: OpenedFile): Promise<RasterDescription> {
  const { name, size } = file;
  if (!(await file.start()).startsWith(SIGNATURE)) refuseDamage(name, "its line ends were changed, as if it were text");
  const { chunks, pixelsAt } = await readChunks(file);
  const header = chunks.get("IHDR");
  if (header?.length !== WANTED.IHDR || !header) return refuseDamage(name, "it has no header chunk");
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const [bits, colourCode, compression, filtering, interlacing] = header.subarray(8);
  const colourType = COLOUR_TYPES[colourCode];
  if (!colourType?.depths.includes(bits) || compression !== 0 || filtering !== 0 || interlacing > 1) {
    return refuseDamage(name, `it claims a coding that PNG does not have (colour type ${colourCode}, ${bits} bits)`);
  }
  if ([width, height].some((side) => side === 0 || side > LONGEST_SIDE))
    refuseDamage(name, `it claims ${width} x ${height} pixels`);

  if (width > WIDEST) refuseSize(name, `has rows of ${width} pixels`);
  const { numBands } = colourType;
  const format: BlockFormat = {
    ...plainStrips(width, height, height),
    numBands,
    kind: "uint",
    bits,
    littleEndian: false,
    codec: interlacing ? "interlaced PNG" : "PNG",
    offsets: Float64Array.of(pixelsAt),
    byteCounts: Float64Array.of(size - pixelsAt),
  };
  const facts =
    colourCode === INDEXED
      ? paletteFacts(chunks.get("PLTE") ?? refuseDamage(name, "it has no palette"), chunks.get("tRNS"))
      : transparencyFacts(colourType, chunks.get("tRNS"));
  return { numBands, facts, masks: [], levels: [{ width, height, load: async () => storedImageIn(file, format) }] };
}
