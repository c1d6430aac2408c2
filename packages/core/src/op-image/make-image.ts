import type { OperatorDescriptor } from "../descriptor/descriptor.js";
import { RasterGraphError } from "../errors.js";
import { describeValue } from "../wording.js";
import { OpImage, type OpImageSetup } from "./op-image.js";

/** The methods that authors write. The engine does not wait for them, so it would take pixels that are not there yet. */
const SYNCHRONOUS = ["computeRect", "computeImage", "mapDestPoint"];

/** Calls a descriptor's `image`, which may be a user's. */
export function makeImage(descriptor: OperatorDescriptor, setup: OpImageSetup): OpImage {
  const refuse = (problem: string): never => {
    throw new RasterGraphError("INVALID_ARGUMENT", `${descriptor.name}: ${problem}`);
  };
  const image = descriptor.image?.(setup);
  if (!(image instanceof OpImage)) {
    return refuse(`image must return a kind of OpImage, such as a PointOpImage; found ${describeValue(image)}`);
  }
  const waiting = SYNCHRONOUS.find((name) => Reflect.get(image, name)?.[Symbol.toStringTag] === "AsyncFunction");
  return waiting ? refuse(`${waiting} cannot be async. Do what needs waiting for in prepare`) : image;
}
