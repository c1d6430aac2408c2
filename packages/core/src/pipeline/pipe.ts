import type { AnyDescriptor } from "../descriptor/descriptor.js";
import { RasterGraphError } from "../errors.js";
import { describeValue } from "../wording.js";

/** A pipeline and arguments for it, as `pipeline.with(args)` gives. */
export interface BoundPipeline {
  readonly pipeline: AnyDescriptor;
  readonly args: object;
}

export type PipeStep<Image> = AnyDescriptor | BoundPipeline | ((image: Image) => Image);

interface Chainable {
  apply(descriptor: never, args: never): unknown;
}

export function pipeThrough<Image extends Chainable>(start: Image, steps: readonly PipeStep<Image>[]): Image {
  return steps.reduce<Image>((image, step) => {
    if (typeof step === "function") return step(image);
    const { pipeline = step, args = {} } = Object(step) as Partial<BoundPipeline>;
    if ("parameters" in Object(pipeline)) return image.apply(pipeline as never, args as never) as Image;
    const expected = "a pipeline, pipeline.with(arguments) or a function";
    throw new RasterGraphError("INVALID_ARGUMENT", `pipe takes ${expected}; found ${describeValue(step)}`);
  }, start);
}
