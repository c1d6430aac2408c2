export { loadCoordinateSystems } from "./libraries.js";
