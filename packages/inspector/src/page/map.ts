import { containsExtent, containsXY } from "ol/extent.js";
import { defaults as defaultInteractions } from "ol/interaction/defaults.js";
import OlMap from "ol/Map.js";
import Projection from "ol/proj/Projection.js";
import View from "ol/View.js";
import type { CellView, Effort, Grid, Legend, NodeDetail } from "../messages.js";
import { byId, element, fill } from "./dom.js";
import { formatCell, formatNumber } from "./format.js";
import { type Colours, showLegend } from "./legend.js";
import { Overlay } from "./overlay.js";
import { ask, Latest } from "./server.js";
import { type MapState, TileLayer } from "./tile-layer.js";

const PIXELS = new Projection({ code: "pixels", units: "pixels" });
const MARGIN = [16, 16, 16, 16];
const ZOOM_MILLISECONDS = 200;
/** The pointer must rest this long before its pixel is computed. */
const REST_MILLISECONDS = 40;
const MOST_VALUES = 8;

const extentOf = ({ minX, minY, width, height }: Grid): number[] => [minX, -minY - height, minX + width, -minY];

function describePlace({ geoTransform }: Grid, column: number, row: number): string {
  const pixel = `pixel ${column}, ${row}`;
  if (!geoTransform) return pixel;
  const onMap = (at: number): string =>
    formatNumber(geoTransform[at] + (column + 0.5) * geoTransform[at + 1] + (row + 0.5) * geoTransform[at + 2], 8);
  return `${pixel} · map ${onMap(0)}, ${onMap(3)}`;
}

/** One node's pixels, with their legend and the value under the pointer. */
export class MapPanel {
  readonly overlay = new Overlay();
  /** What to say about the geometry of the overlay that is under the pointer. */
  describeFeature: (id: number) => string | undefined = () => undefined;
  readonly #host = byId("map");
  readonly #readout = byId("readout");
  readonly #tiles = new TileLayer((state) => this.#showState(state));
  readonly #map = new OlMap({
    target: this.#host,
    controls: [],
    interactions: defaultInteractions({ altShiftDragRotate: false, pinchRotate: false }),
    layers: [this.#tiles.layer, ...this.overlay.layers],
  });
  readonly #colouring = new Latest((failure) => {
    this.#tiles.clear();
    this.#showState({ isDrawn: false, progress: 1, failure });
  });
  readonly #pointing = new Latest((message) => fill(this.#readout, message));
  /** What the user chose for each node. */
  readonly #colours = new Map<number, Colours>();
  #node: NodeDetail | undefined;
  /** Fits rough colours once more, when the view is finished and more samples are known. */
  #refit: (() => void) | undefined;

  constructor() {
    const zoomBy = (levels: number): void => {
      const view = this.#map.getView();
      view.animate({ zoom: (view.getZoom() as number) + levels, duration: ZOOM_MILLISECONDS });
    };
    byId("zoom-in").onclick = () => zoomBy(1);
    byId("zoom-out").onclick = () => zoomBy(-1);
    byId("zoom-fit").onclick = () => this.#node && this.zoomTo(extentOf(this.#node.grid));
    this.#map.on("pointermove", ({ coordinate, dragging }) => this.#point(dragging ? undefined : coordinate));
    this.#host.onpointerleave = () => this.#point(undefined);
    // A map that showed the whole image goes on doing so when a table takes some of its room.
    this.#map.on("change:size", ({ oldValue }) => {
      if (!this.#node || !oldValue) return;
      const [view, extent] = [this.#map.getView(), extentOf(this.#node.grid)];
      if (containsExtent(view.calculateExtent(oldValue), extent)) view.fit(extent, { padding: MARGIN });
    });
  }

  /** Keeps the view if the node lies where the one before did. */
  show(node: NodeDetail): void {
    const extent = extentOf(node.grid);
    const hasMoved = !this.#node || String(extentOf(this.#node.grid)) !== String(extent);
    this.#node = node;
    if (hasMoved) {
      this.#tiles.clear();
      const longest = Math.max(node.grid.width, node.grid.height);
      const limits = { maxResolution: longest / 128, minResolution: Math.min(1 / 64, longest / 4096) };
      this.#map.setView(
        new View({ projection: PIXELS, enableRotation: false, extent, constrainOnlyCenter: true, ...limits }),
      );
      this.#map.getView().fit(extent, { padding: MARGIN });
    }
    this.#point(undefined);
    const colours = this.#colours.get(node.id) ?? {};
    this.#colour(node, colours.bands?.some((band) => band >= node.grid.numBands) ? {} : colours);
  }

  zoomTo(extent: number[]): void {
    this.#map.getView().fit(extent, { padding: MARGIN, duration: ZOOM_MILLISECONDS });
  }

  #colour(node: NodeDetail, colours: Colours, effort: Effort = "first"): void {
    this.#refit = undefined;
    this.#tiles.stop();
    this.#showState({ isDrawn: false, progress: 0 });
    void this.#colouring.run(async (signal) => {
      const legend = await ask<Legend>("legend", { query: { node: node.id, effort }, body: colours, signal });
      this.#colours.set(node.id, colours);
      showLegend(byId("legend"), legend, node.grid.numBands, colours, (chosen) => this.#colour(node, chosen));
      this.#tiles.show(legend.picture, node.grid);
      if (legend.isRough && effort === "first") this.#refit = () => this.#colour(node, colours, "more");
    });
  }

  #showState({ isDrawn, progress, failure }: MapState): void {
    const plate = byId("map-state");
    const working = isDrawn ? `Refining… ${Math.floor(100 * progress)}%` : "Computing…";
    plate.textContent = failure ?? (progress < 1 ? working : "");
    plate.classList.toggle("error", failure !== undefined);
    this.#host.dataset.state = failure ? "failed" : !isDrawn ? "empty" : progress < 1 ? "draft" : "finished";
    if (this.#host.dataset.state === "finished") this.#refit?.();
  }

  #point(coordinate: number[] | undefined): void {
    this.#pointing.cancel();
    const node = this.#node;
    const reach = 4 * (this.#map.getView().getResolution() ?? 1);
    const feature = coordinate && this.overlay.idAt(coordinate, reach);
    this.overlay.mark(feature);
    if (!node || !coordinate || !containsXY(extentOf(node.grid), coordinate[0], coordinate[1]))
      return void fill(this.#readout);
    const { minX, minY, width, height } = node.grid;
    const [x, y] = [Math.min(minX + width - 1, coordinate[0]), Math.min(minY + height - 1, -coordinate[1])].map(
      Math.floor,
    );
    const values = element("b", {}, "…");
    const about = feature === undefined ? undefined : this.describeFeature(feature);
    fill(
      this.#readout,
      about && element("small", {}, about),
      values,
      element("small", {}, describePlace(node.grid, x, y)),
    );
    void this.#pointing.run(async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
      const samples = await ask<CellView[]>("pixel", { query: { node: node.id, x, y }, signal });
      const texts = samples.slice(0, MOST_VALUES).map((sample) => formatCell(sample ?? "no data"));
      values.textContent = [...texts, ...(samples.length > MOST_VALUES ? ["…"] : [])].join(", ");
    });
  }
}
