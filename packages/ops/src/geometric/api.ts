export {
  AffineDescriptor,
  RotateDescriptor,
  ScaleDescriptor,
  TranslateDescriptor,
  TransposeDescriptor,
} from "./affine.js";
export { ReprojectDescriptor } from "./reproject.js";
