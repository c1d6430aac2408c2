import Feature, { type FeatureLike } from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import VectorSource from "ol/source/Vector.js";
import Fill from "ol/style/Fill.js";
import Stroke from "ol/style/Stroke.js";
import Style from "ol/style/Style.js";

/** Light on dark, so that a line shows on any ramp. */
const outline = (colour: string, width: number): Style[] => [
  new Style({ stroke: new Stroke({ color: "#0007", width: width + 1.4 }), zIndex: 0 }),
  new Style({ stroke: new Stroke({ color: colour, width }), zIndex: 1 }),
];

/** Contours, polygons or zones over the map. Each is known by its position in the list. */
export class Overlay {
  readonly #all = new VectorSource();
  readonly #marked = new VectorSource();
  readonly layers = [
    new VectorImageLayer({ source: this.#all, style: outline("#fffd", 0.8) }),
    new VectorLayer({
      source: this.#marked,
      style: [new Style({ fill: new Fill({ color: "#ffffff30" }) }), ...outline("#ff5c39", 2.5)],
    }),
  ];

  show(geometries: readonly (object | null)[]): void {
    const format = new GeoJSON();
    const features = geometries.flatMap((json, id) => {
      if (!json) return [];
      const geometry = format.readGeometry(json);
      geometry.scale(1, -1, [0, 0]);
      const feature = new Feature(geometry);
      feature.setId(id);
      return feature;
    });
    this.#marked.clear();
    this.#all.clear(true);
    this.#all.addFeatures(features);
  }

  mark(id: number | undefined): void {
    this.#marked.clear();
    const feature = id === undefined ? null : this.#all.getFeatureById(id);
    if (feature) this.#marked.addFeature(new Feature(feature.getGeometry()));
  }

  extentOf(id: number): number[] | undefined {
    return this.#all.getFeatureById(id)?.getGeometry()?.getExtent();
  }

  /** The polygon that holds a point, or else a line within `reach` of it. */
  idAt([x, y]: readonly number[], reach: number): number | undefined {
    const isNear = (feature: Feature): boolean => {
      const [nearX, nearY] = feature.getGeometry()?.getClosestPoint([x, y]) ?? [];
      return Math.hypot(nearX - x, nearY - y) <= reach;
    };
    const found: FeatureLike | undefined =
      this.#all.getFeaturesAtCoordinate([x, y])[0] ??
      this.#all.getFeaturesInExtent([x - reach, y - reach, x + reach, y + reach]).find(isNear);
    return found?.getId() as number | undefined;
  }
}
