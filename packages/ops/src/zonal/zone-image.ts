import {
  type AffineTransform,
  allocateTile,
  areaOf,
  boundsOf,
  chainTransforms,
  create,
  defineOperator,
  fromGeoTransform,
  invertTransform,
  type Layout,
  noDataTile,
  OpImage,
  type OpImageSetup,
  onSameGrid,
  param,
  RENDER,
  type Rectangle,
  type RenderedOp,
  rectangleBetween,
  type Tile,
  toBounds,
  transformRectangle,
  type Workspace,
} from "@rastergraph/core";

/** Lifts a position that is a whole number but for rounding, such as 3 · (1/3), onto that number. */
const NUDGE = 1e-9;

class AlignedZonesImage extends OpImage {
  constructor(
    setup: OpImageSetup,
    private readonly transform: AffineTransform,
  ) {
    super(setup);
  }

  override mapDestRect({ x, y, width, height }: Rectangle): Rectangle {
    const mapped = transformRectangle(this.transform, { x, y, width: width - 1, height: height - 1 });
    const [right, bottom] = [mapped.x + mapped.width, mapped.y + mapped.height];
    return rectangleBetween(Math.floor(mapped.x), Math.floor(mapped.y), Math.floor(right) + 2, Math.floor(bottom) + 2);
  }

  override [RENDER](rect: Rectangle, [zones]: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    if (!zones) return noDataTile(scratch, rect, this.layout);
    const [m00, m10, m01, m11, m02, m12] = this.transform;
    const tile = allocateTile(scratch, rect, this.layout);
    const mask = scratch.allocate("uint8", areaOf(rect));
    const [source, sourceMask, target] = [zones.bands[0], zones.masks[0], tile.bands[0]];
    for (let y = rect.y, pixel = 0; y < rect.y + rect.height; y++) {
      for (let x = rect.x; x < rect.x + rect.width; x++, pixel++) {
        const column = Math.floor(m00 * x + m01 * y + m02 + NUDGE) - zones.x;
        const row = Math.floor(m10 * x + m11 * y + m12 + NUDGE) - zones.y;
        const isInside = column >= 0 && column < zones.width && row >= 0 && row < zones.height;
        target[pixel] = isInside ? source[row * zones.width + column] : 0;
        mask[pixel] = isInside ? (sourceMask?.[row * zones.width + column] ?? 1) : 0;
      }
    }
    return { ...tile, masks: [mask] };
  }
}

export const AlignedZones = defineOperator({
  name: "AlignedZones",
  description: "The first band of a zone image, read at the floor of each transformed pixel position.",
  hidden: true,
  sources: { zones: { help: "The zone image" } },
  parameters: { transform: param.transform(""), bounds: param.rectangle("") },
  layout: ({ parameters }) => ({ ...toBounds(parameters.bounds), numBands: 1, hasMask: true, geoTransform: undefined }),
  image: (setup) => new AlignedZonesImage(setup, setup.parameters.transform),
});

/** From a data pixel to the zone pixel under its centre, unless they are the same pixel. */
function deriveTransform(data: Layout, zones: Layout): AffineTransform | undefined {
  if (!data.geoTransform || !zones.geoTransform || onSameGrid(data, zones)) return undefined;
  const centreToMap = chainTransforms([1, 0, 0, 1, 0.5, 0.5], fromGeoTransform(data.geoTransform));
  return chainTransforms(centreToMap, invertTransform(fromGeoTransform(zones.geoTransform)));
}

/** The zone image in the data image's coordinates. */
export function alignZoneImage(zones: RenderedOp, data: Layout, given: AffineTransform | undefined): RenderedOp {
  const transform = given ?? deriveTransform(data, zones.layout);
  return transform ? create(AlignedZones, { zones, transform, bounds: boundsOf(data) }) : zones;
}
