import { create, toPng, VECTOR_PROPERTY_NAME } from "rastergraph";

const LONGEST_SIDE = 1000;

/** A degree of longitude shrinks towards the poles. */
function pixelAspect({ crs, geoTransform, height }) {
  if (crs !== "EPSG:4326" || !geoTransform) return 1;
  const latitude = geoTransform[3] + (geoTransform[5] * height) / 2;
  return Math.cos((latitude * Math.PI) / 180);
}

function fitted(raster) {
  const aspect = pixelAspect(raster.layout);
  const scale = LONGEST_SIDE / Math.max(raster.width * aspect, raster.height);
  return raster.apply("Scale", { xScale: scale * aspect, yScale: scale });
}

/** Drawn on the picture's grid and traced again, the zones arrive in its pixels, whatever their own system. */
async function outlinesOf(zones, picture, signal) {
  const traced = create("Rasterize", { like: picture, features: zones }).apply("Vectorize");
  const outlines = zones.features.map(() => new Path2D());
  for (const polygon of await traced.getProperty(VECTOR_PROPERTY_NAME, { signal })) {
    const outline = outlines[polygon.getUserData()];
    const [first, ...rest] = polygon.getExteriorRing().getCoordinates();
    outline.moveTo(first.x, first.y);
    for (const { x, y } of rest) outline.lineTo(x, y);
  }
  return outlines;
}

/** Gives a function that draws the map again, with one zone marked. */
export async function drawMap(canvas, raster, band, zones, signal) {
  const picture = fitted(raster);
  const bitmap = await createImageBitmap(await toPng(picture, { bands: band, signal }));
  const outlines = zones ? await outlinesOf(zones, picture, signal) : [];
  signal.throwIfAborted();
  const draw = (marked) => {
    const context = Object.assign(canvas, { width: bitmap.width, height: bitmap.height }).getContext("2d");
    context.drawImage(bitmap, 0, 0);
    Object.assign(context, { strokeStyle: "#fff", fillStyle: "#fff8", lineWidth: outlines.length > 100 ? 1 : 2.5 });
    for (const outline of outlines) context.stroke(outline);
    if (outlines[marked]) context.fill(outlines[marked]);
  };
  draw();
  return draw;
}
