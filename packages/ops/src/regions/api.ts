export { REGION_DATA_PROPERTY, type Region, RegionalizeDescriptor } from "./regionalize.js";
export { VECTOR_PROPERTY_NAME, VectorizeDescriptor } from "./vectorize.js";
