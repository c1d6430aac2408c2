export {
  COMPLEX_PROPERTY,
  ConjugateDescriptor,
  DivideComplexDescriptor,
  MagnitudeDescriptor,
  MagnitudeSquaredDescriptor,
  MultiplyComplexDescriptor,
  PhaseDescriptor,
  PolarToComplexDescriptor,
} from "./complex.js";
export { DCTDescriptor, DFTDescriptor, IDCTDescriptor, IDFTDescriptor } from "./transforms.js";
