import { Kernel, Raster, RasterAccessor, RasterFormatTag } from "rastergraph";
import { describe, expect, test } from "vitest";
import { readConstants } from "./conformance/runner/decode.js";

function rasterOf(dataType, width, samples) {
  const raster = Raster.create({ minX: 5, minY: -1, width, height: samples.length / width, dataType });
  raster.bands[0].set(samples);
  return raster;
}

const format = (dataType, more = {}) => ({ dataType, numBands: 1, ...more });
const INNER = { x: 6, y: 0, width: 2, height: 1 };
const PALETTE = [
  [10, 20, 30, 255],
  [40, 50, 60, 255],
];

describe("RasterAccessor", () => {
  test("uses the samples as they lie where the formats agree", () => {
    const raster = rasterOf("int16", 3, [1, 2, 3, 4, 5, 6]);
    const [tag] = RasterAccessor.findCompatibleTags([raster], format("int16"));
    const accessor = new RasterAccessor(raster, INNER, tag);
    expect(tag.getFormatTagID()).toBe(RasterAccessor.TAG_SHORT_UNCOPIED);
    expect(accessor.getShortDataArray(0)).toBe(raster.bands[0]);
    expect(accessor.getFloatDataArrays()).toBeNull();
    expect([accessor.getBandOffset(0), accessor.getScanlineStride(), accessor.getPixelStride()]).toEqual([4, 3, 1]);
    expect([accessor.isDataCopy(), accessor.needsClamping(), accessor.isBinary()]).toEqual([false, false, false]);
  });

  test.each([
    ["uint8", "int16", RasterAccessor.TAG_INT_COPIED],
    ["uint16", "float32", RasterAccessor.TAG_FLOAT_COPIED],
    ["int32", "float32", RasterAccessor.TAG_DOUBLE_COPIED],
    ["uint32", "int8", RasterAccessor.TAG_DOUBLE_COPIED],
    ["bit", "uint8", RasterAccessor.TAG_BYTE_UNCOPIED],
  ])("%s and %s meet in a type that holds both", (source, dest, id) => {
    expect(RasterAccessor.findCompatibleTag([format(source)], format(dest))).toBe(id);
  });

  test.each([
    ["uint8", "Byte"],
    ["int16", "Short"],
    ["uint16", "Short"],
    ["int32", "Int"],
    ["float32", "Float"],
    ["float64", "Double"],
  ])("gives %s samples through the %s getters alone", (dataType, own) => {
    const raster = rasterOf(dataType, 3, [1, 2, 3, 4, 5, 6]);
    const accessor = new RasterAccessor(
      raster,
      INNER,
      RasterAccessor.findCompatibleTags([raster], format(dataType))[0],
    );
    for (const name of ["Byte", "Short", "Int", "Float", "Double"]) {
      expect(accessor[`get${name}DataArrays`]()).toEqual(name === own ? raster.bands : null);
      expect(accessor[`get${name}DataArray`](0)).toBe(name === own ? raster.bands[0] : null);
    }
    expect([accessor.getWidth(), accessor.getHeight(), accessor.getMask(0)]).toEqual([2, 1, undefined]);
    expect([accessor.getOffsetForBand(0), accessor.getOffsetsForBands()]).toEqual([0, [0]]);
  });

  test("converts just the rectangle, and rounds and clamps on the way back", () => {
    const raster = rasterOf("uint8", 3, [1, 2, 3, 4, 5, 6]);
    const [, tag] = RasterAccessor.findCompatibleTags([format("float32")], raster);
    const accessor = new RasterAccessor(raster, { x: 6, y: -1, width: 2, height: 2 }, tag);
    const samples = accessor.getFloatDataArray(0);
    expect([...samples]).toEqual([2, 3, 5, 6]);
    samples.set([300, -4, 7.5, Number.NaN]);
    expect([accessor.isDataCopy(), accessor.needsClamping()]).toEqual([true, true]);
    accessor.clampDataArrays();
    expect([...samples]).toEqual([255, 0, 7.5, Number.NaN]);
    accessor.copyDataToRaster();
    expect([...raster.bands[0]]).toEqual([1, 255, 0, 4, 8, 0]);
    expect([raster.isValid(6, 0), raster.isValid(7, 0)]).toEqual([true, false]);
  });

  test("packs bits from any column, and writes back only its own", () => {
    const raster = rasterOf("bit", 11, [1, 1, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1]);
    const [tag] = RasterAccessor.findCompatibleTags(null, raster);
    const accessor = new RasterAccessor(raster, { x: 6, y: -1, width: 9, height: 2 }, tag);
    expect([...accessor.getBinaryDataArray()]).toEqual([0b10100001, 0x80, 0b00000001, 0]);
    accessor.getBinaryDataArray().set([0, 0, 0xf0, 0xff]);
    accessor.copyBinaryDataToRaster();
    expect(raster.bands[0].join("")).toBe("10000000001" + "11111000011");
    accessor.getByteDataArray(0)[accessor.getBandOffset(0)] = 9;
    accessor.copyDataToRaster();
    expect(raster.getSample(6, -1)).toBe(1);
  });

  test("expands a palette unless the destination has one", () => {
    const raster = rasterOf("uint8", 3, [0, 0, 0, 0, 1, 0]);
    const source = format("uint8", { palette: PALETTE });
    const open = (dest) =>
      new RasterAccessor(raster, INNER, RasterAccessor.findCompatibleTags([source], dest)[0], PALETTE);
    const colours = open(format("float32", { numBands: 3 }));
    expect(colours.getFloatDataArrays().join(" / ")).toBe("40,10 / 50,20 / 60,30");
    expect(() => colours.copyDataToRaster()).toThrow(/palette indices/);
    expect(open(source).getByteDataArrays()).toEqual(raster.bands);
  });

  test("refuses what does not fit", () => {
    const raster = rasterOf("uint8", 3, [1, 2, 3, 4, 5, 6]);
    const tag = (id) => new RasterFormatTag(raster, id);
    expect(() => new RasterAccessor(raster, { ...INNER, width: 3 }, tag(0))).toThrow(/not within the raster/);
    expect(() => new RasterAccessor(raster, INNER, tag(RasterAccessor.TAG_FLOAT_UNCOPIED))).toThrow(/found uint8/);
    expect(() => new RasterAccessor(raster, INNER, tag(RasterAccessor.TAG_BYTE_EXPANDED))).toThrow(/palette/);
    expect(() => new RasterAccessor(raster, INNER, null)).toThrow(/RasterFormatTag/);
    expect(() => RasterAccessor.findCompatibleTags([raster], null)).toThrow(/a layout or a Raster/);
    expect(() => tag(99)).toThrow(/found 99/);
  });
});

describe("Kernel", () => {
  test("copies its data, centres its key and turns with it", () => {
    const data = [1, 2, 3, 4, 5, 6, 7, 8];
    const kernel = new Kernel({ width: 4, height: 2, data });
    data[1] = 0;
    expect([kernel.xOrigin, kernel.yOrigin, kernel.getElement(1, 0)]).toEqual([2, 1, 2]);
    expect(kernel.getRotatedKernel()).toMatchObject({ xOrigin: 1, yOrigin: 0, data: [8, 7, 6, 5, 4, 3, 2, 1] });
  });

  test("has JAI's constants", () => {
    const recorded = Object.entries(readConstants()).filter(([name]) => /MASK|FILTER/.test(name));
    expect(recorded).toHaveLength(7);
    for (const [name, value] of recorded) expect(JSON.parse(JSON.stringify(Kernel[name])), name).toEqual(value);
  });

  test.each([
    [{ width: 2, height: 2, data: [1, 2, 3] }, /need 4 values; found 3/],
    [{ width: 1, height: 1, data: [1], xOrigin: 1 }, /key \(1, 0\)/],
    [{ width: 1, height: 1, data: [Number.NaN] }, /finite/],
    [{ width: 1, data: [1] }, /"height" is missing/],
  ])("refuses %j", (options, message) => {
    expect(() => new Kernel(options)).toThrow(message);
  });
});
