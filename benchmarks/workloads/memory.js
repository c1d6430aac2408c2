// Commands with default settings on 67 million pixels, and on ten times the pixels, the zones or the vertices.
const DEM = ["dem-deflate.tif", "dem-10x.tif"];
const CLASSES = ["classes.tif", "classes-10x.tif"];

const tenfold = (group, inputs, argumentsFor) => ({ group, inputs, commands: inputs.map(argumentsFor) });

function zonal(name, stats) {
  const on = (raster, zones) => ["zonal", raster, zones, "--stats", stats, "-o", "out.csv"];
  const against = (raster, zones) => ({
    group: `memory-${name}`,
    inputs: [raster, zones],
    commands: [on(DEM[0], "districts.geojson"), on(raster, zones)],
  });
  return {
    [`${name}-10x-pixels`]: against(DEM[1], "districts-10x-area.geojson"),
    [`${name}-10x-zones`]: against(DEM[0], "districts-10x-zones.geojson"),
    [`${name}-10x-vertices`]: against(DEM[0], "districts-10x-vertices.geojson"),
  };
}

export default {
  ...zonal("zonal", "count,min,max,mean,sdev"),
  ...zonal("median", "mean,sdev,median"),
  "calc-10x-pixels": tenfold("memory-writing", DEM, (dem) => [
    "calc",
    "feet = dem / 0.3048;",
    "--src",
    `dem=${dem}`,
    "-o",
    "out.tif",
  ]),
  "convert-10x-pixels": tenfold("memory-writing", DEM, (dem) => ["convert", dem, "-o", "out.tif"]),
  "contour-10x-pixels": tenfold("memory-tracing", DEM, (dem) => [
    "contour",
    dem,
    "--interval",
    "100",
    "-o",
    "out.geojson",
  ]),
  "vectorize-10x-pixels": tenfold("memory-tracing", CLASSES, (classes) => ["vectorize", classes, "-o", "out.geojson"]),
};
