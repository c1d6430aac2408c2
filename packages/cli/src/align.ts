import {
  boundsOf,
  create,
  describeGrid,
  onSameGrid,
  RasterGraphError,
  type RenderedOp,
  sameRectangle,
} from "@rastergraph/core";
import { ReprojectDescriptor } from "@rastergraph/ops";
import { type Command, Option } from "commander";
import { wrongCall } from "./usage.js";

export interface AlignFlags {
  readonly align?: string;
}

/** A raster, and what to call it in messages. */
export interface NamedRaster {
  readonly name: string;
  readonly image: RenderedOp;
}

const METHOD = ReprojectDescriptor.parameters.method;

export function withAlignFlag(command: Command, help: string): Command {
  const methods = METHOD.definition.choices?.map((method) => method.toLowerCase()) ?? [];
  return command.addOption(new Option("--align <method>", help).choices(methods));
}

/** A raster on the grid of another. One that needs resampling is refused unless --align says how. */
export function alignWith(like: NamedRaster, { name, image }: NamedRaster, { align }: AlignFlags): RenderedOp {
  const [own, wanted] = [image.layout, like.image.layout];
  const isOnGrid = onSameGrid(wanted, own);
  if (isOnGrid && (align === undefined || sameRectangle(boundsOf(own), boundsOf(wanted)))) return image;
  if (align === undefined) {
    const grids = `${like.name} has ${describeGrid(wanted)}, but ${name} has ${describeGrid(own)}`;
    const remedy = `To resample ${name}, add --align nearest for classes, or --align bilinear or average for measurements`;
    throw new RasterGraphError("GRID_MISMATCH", `The rasters lie on different grids. ${grids}. ${remedy}`);
  }
  const unplaced = [like, { name, image }].find((raster) => !raster.image.layout.geoTransform);
  if (unplaced) wrongCall(`--align needs georeferencing, and ${unplaced.name} has none`);
  return create("Reproject", { source0: image, like: like.image, method: METHOD.read("--align", "method", align) });
}
