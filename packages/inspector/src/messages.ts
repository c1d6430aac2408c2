// What the server tells the page. The page imports nothing else from outside its folder.

/** The samples on a side of a map tile. At level n a sample stands for 2ⁿ by 2ⁿ pixels. */
export const TILE_SIDE = 512;

export interface Grid {
  readonly minX: number;
  readonly minY: number;
  readonly width: number;
  readonly height: number;
  readonly numBands: number;
  readonly geoTransform?: readonly number[];
}

/** The level at which one tile holds the whole image. */
export function topLevelOf({ width, height }: Grid): number {
  return Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / TILE_SIDE)));
}

export interface TileAddress {
  readonly level: number;
  readonly x: number;
  readonly y: number;
}

/** "first" takes whatever draft there is, and "more" works on it for another while. */
export const EFFORTS = ["first", "more"] as const;
export type Effort = (typeof EFFORTS)[number];

/** The body of a tile is red, green, blue and alpha for each sample. Below a progress of 1, it is a draft. */
export const TILE_HEADERS = { width: "tile-width", progress: "tile-progress" } as const;

export interface NodeCard {
  readonly id: number;
  readonly label: string;
  readonly caption: string;
  readonly inputs: readonly { readonly from: number; readonly name: string; readonly isProperty: boolean }[];
}

export interface GraphView {
  readonly title: string;
  /** Rises with every edit. */
  readonly version: number;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** The result first. */
  readonly nodes: readonly NodeCard[];
  /** How many nodes lie too far upstream to be shown. */
  readonly omitted: number;
}

export interface Field {
  readonly name: string;
  readonly kind: string;
  readonly help: string;
  readonly expects: string;
  readonly choices?: readonly string[];
  readonly isRequired: boolean;
  readonly text: string;
  /** Stands for a default, or for a value that has no text: one that is very long, a function, a property. */
  readonly placeholder: string;
}

export interface ResultName {
  /** A measure is offered for the pixels of every node. */
  readonly kind: "property" | "measure";
  readonly name: string;
}

export interface NodeDetail {
  readonly id: number;
  readonly label: string;
  readonly description: string;
  readonly facts: readonly (readonly [label: string, text: string])[];
  readonly grid: Grid;
  readonly fields: readonly Field[];
  readonly results: readonly (ResultName & { readonly isReady: boolean })[];
}

export interface Legend {
  /** Names the node, as it is now and in these colours, in requests for tiles. */
  readonly picture: string;
  readonly channels: readonly { readonly band: number; readonly low: number; readonly high: number }[];
  /** CSS colours from low to high, for one band. */
  readonly gradient?: readonly string[];
  /** For a palette, the classes that were seen. */
  readonly classes?: readonly { readonly value: number; readonly colour: string }[];
  /** The colours were fitted to a part of the samples. Asking again may find more. */
  readonly isRough: boolean;
  readonly hasPalette: boolean;
  readonly ramps: readonly string[];
}

/** Text stands for the infinities too, and null for no value. */
export type CellView = string | number | null;

export interface TableView {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly CellView[])[];
}

export interface HistogramView {
  readonly low: number;
  readonly high: number;
  readonly counts: readonly number[];
}

export type DownloadFormat = "csv" | "json" | "geojson";

export interface ResultView {
  readonly notes: readonly string[];
  readonly downloads: readonly DownloadFormat[];
  readonly table?: TableView;
  /** One for each band. */
  readonly histograms?: readonly HistogramView[];
  /** GeoJSON geometries in the node's image coordinates. A row of the table starts with the position of its own. */
  readonly geometries?: readonly (object | null)[];
  readonly text?: string;
}

export interface NodeTime {
  readonly milliseconds: number;
  readonly pixels: number;
  /** The node whose time includes this one's. */
  readonly fusedInto?: number;
  /** From asking to the answer, for the properties that the page has asked for. */
  readonly propertyMilliseconds?: number;
}

export interface Status {
  readonly version: number;
  readonly times: Readonly<Record<number, NodeTime>>;
  /** Of the property that is being computed. */
  readonly progress?: number;
  readonly cacheBudget: number;
  readonly cacheBytes: number;
  readonly cacheHits: number;
  readonly cacheMisses: number;
  readonly tilesComputed: number;
  readonly bytesRead: number;
  readonly threads: number;
}
