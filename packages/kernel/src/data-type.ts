const ARRAYS = {
  bit: Uint8Array,
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export interface ArraysByType {
  bit: Uint8Array;
  uint8: Uint8Array;
  int8: Int8Array;
  uint16: Uint16Array;
  int16: Int16Array;
  uint32: Uint32Array;
  int32: Int32Array;
  float32: Float32Array;
  float64: Float64Array;
}

/** The type of an image's samples. `bit` takes one byte a pixel in memory. */
export type DataType = keyof ArraysByType;

/** The typed array that holds samples of a data type. */
export type SampleArray<T extends DataType = DataType> = ArraysByType[T];

export const DATA_TYPES = Object.keys(ARRAYS) as readonly DataType[];

export const FLOAT32_MAX = 3.4028234663852886e38;

const LIMITS: Record<DataType, readonly [min: number, max: number]> = {
  bit: [0, 1],
  uint8: [0, 255],
  int8: [-128, 127],
  uint16: [0, 65535],
  int16: [-32768, 32767],
  uint32: [0, 2 ** 32 - 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  float32: [-FLOAT32_MAX, FLOAT32_MAX],
  float64: [-Number.MAX_VALUE, Number.MAX_VALUE],
};

/** The smallest and largest finite sample. */
export function limitsOf(type: DataType): readonly [min: number, max: number] {
  return LIMITS[type];
}

export function isFloat(type: DataType): boolean {
  return type === "float32" || type === "float64";
}

export function bytesPerSample(type: DataType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

/** The sample nearest to a value. Integer types round half up, clamp, and turn NaN into 0. */
export function toSample(type: DataType, value: number): number {
  if (type === "float64") return value;
  if (type === "float32") return Math.fround(value);
  const [min, max] = LIMITS[type];
  return Math.min(max, Math.max(min, Math.floor(value + 0.5))) || 0;
}

export function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 ? 2 * Math.round(value / 2) : rounded;
}

const BY_SIZE: readonly DataType[] = ["bit", "uint8", "int8", "int16", "uint16", "int32", "uint32"];

/** The smallest of the candidates that holds every whole number within limits, or else float64. */
export function integerTypeFor(min: number, max: number, candidates = BY_SIZE): DataType {
  return candidates.find((type) => LIMITS[type][0] <= min && max <= LIMITS[type][1]) ?? "float64";
}

/** The type in which two types combine. As in JAI, any integer with float32 gives float32. */
export function widerType(a: DataType, b: DataType): DataType {
  if (isFloat(a) || isFloat(b)) return a === "float64" || b === "float64" ? "float64" : "float32";
  return integerTypeFor(Math.min(LIMITS[a][0], LIMITS[b][0]), Math.max(LIMITS[a][1], LIMITS[b][1]));
}

export function viewSamples<T extends DataType>(
  type: T,
  buffer: ArrayBufferLike,
  byteOffset: number,
  length: number,
): SampleArray<T> {
  const TypedArray = ARRAYS[type] as new (buffer: ArrayBufferLike, byteOffset: number, length: number) => SampleArray;
  return new TypedArray(buffer, byteOffset, length) as SampleArray<T>;
}

export function newSamples<T extends DataType>(type: T, length: number): SampleArray<T> {
  return new ARRAYS[type](length) as SampleArray<T>;
}

/** False in pages without cross-origin isolation. */
export const CAN_SHARE_MEMORY: boolean = typeof SharedArrayBuffer === "function";

/** Zeroed samples that workers see without a copy, where the platform allows it. */
export function newSharedSamples<T extends DataType>(type: T, length: number): SampleArray<T> {
  if (!CAN_SHARE_MEMORY) return newSamples(type, length);
  return viewSamples(type, new SharedArrayBuffer(length * bytesPerSample(type)), 0, length);
}

export function isShared(array: ArrayBufferView): boolean {
  return CAN_SHARE_MEMORY && array.buffer instanceof SharedArrayBuffer;
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The data type of a typed array, or undefined for anything else. Arrays from other realms count too. */
export function dataTypeOf(array: unknown): DataType | undefined {
  if (!ArrayBuffer.isView(array)) return undefined;
  const tag = (array as Uint8Array)[Symbol.toStringTag] as string | undefined;
  if (tag === "Uint8ClampedArray") return "uint8";
  return DATA_TYPES.find((type) => type !== "bit" && ARRAYS[type].name === tag);
}

/** A copy that workers see without another. */
export function toShared<A extends SampleArray>(array: A): A {
  const shared = newSharedSamples(dataTypeOf(array) as DataType, array.length);
  shared.set(array);
  return shared as A;
}
