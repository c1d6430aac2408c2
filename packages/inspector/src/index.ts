// Workers load all of this, so nothing here may import the server.
export * from "./api.js";
export { samplePixels } from "./map/sample-task.js";
