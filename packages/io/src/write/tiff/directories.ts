// The structure of a little-endian TIFF or BigTIFF: a header, then every directory, then their values.

const TYPES = {
  ascii: { code: 2, bytes: 1, set: "setUint8" },
  short: { code: 3, bytes: 2, set: "setUint16" },
  long: { code: 4, bytes: 4, set: "setUint32" },
  double: { code: 12, bytes: 8, set: "setFloat64" },
  long8: { code: 16, bytes: 8, set: undefined },
} as const;

type TypeName = keyof typeof TYPES;

export interface Field {
  readonly tag: number;
  /** An offset is as wide as the file's form allows. */
  readonly type: TypeName | "offset";
  readonly values: ArrayLike<number>;
}

export function textField(tag: number, text: string): Field {
  return { tag, type: "ascii", values: new TextEncoder().encode(`${text}\0`) };
}

/** The largest file that 32-bit offsets can describe. */
export const CLASSIC_LIMIT = 2 ** 32 - 1;

const roundUp = (bytes: number, unit: number): number => Math.ceil(bytes / unit) * unit;

/** Its length depends on how many values the fields have, never on what they are. `note` follows the header. */
export function encodeDirectories(directories: readonly (readonly Field[])[], isBig: boolean, note = ""): Uint8Array {
  const offsetType: TypeName = isBig ? "long8" : "long";
  const countType: TypeName = isBig ? "long8" : "short";
  const word = TYPES[offsetType].bytes;
  const typeOf = ({ type }: Field): TypeName => (type === "offset" ? offsetType : type);
  const sizeOf = (field: Field): number => field.values.length * TYPES[typeOf(field)].bytes;

  let end = roundUp(2 * word + note.length, 2);
  const starts = directories.map((fields) => {
    const start = end;
    end += TYPES[countType].bytes + fields.length * (4 + 2 * word) + word;
    return start;
  });
  // Short values first, so that one small request tells a remote reader all but the tile offsets.
  const outside = directories.flat().filter((field) => sizeOf(field) > word);
  const places = new Map<Field, number>();
  for (const field of new Set(outside.sort((a, b) => sizeOf(a) - sizeOf(b)))) {
    places.set(field, end);
    end += roundUp(sizeOf(field), 2);
  }

  const bytes = new Uint8Array(end);
  const view = new DataView(bytes.buffer);
  const put = (start: number, type: TypeName, values: ArrayLike<number>): number => {
    const { bytes: size, set } = TYPES[type];
    for (let i = 0; i < values.length; i++) {
      if (set) view[set](start + i * size, values[i], true);
      else view.setBigUint64(start + i * size, BigInt(values[i]), true);
    }
    return start + values.length * size;
  };
  put(put(0, "short", isBig ? [0x4949, 43, 8, 0] : [0x4949, 42]), offsetType, [starts[0]]);
  bytes.set(new TextEncoder().encode(note), 2 * word);
  directories.forEach((fields, index) => {
    let at = put(starts[index], countType, [fields.length]);
    for (const field of fields.toSorted((a, b) => a.tag - b.tag)) {
      at = put(put(at, "short", [field.tag, TYPES[typeOf(field)].code]), offsetType, [field.values.length]);
      const place = places.get(field);
      if (place !== undefined) put(at, offsetType, [place]);
      put(place ?? at, typeOf(field), field.values);
      at += word;
    }
    put(at, offsetType, [starts[index + 1] ?? 0]);
  });
  return bytes;
}
