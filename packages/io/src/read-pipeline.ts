import { loadPipelineNear, type Pipeline, type RequestOptions } from "@rastergraph/core";
import { type ByteInput, readWhole, urlOf } from "./bytes/location.js";
import { decodeText } from "./bytes/text.js";
import { fileSystem } from "./host.js";
import { SAVED_FILE } from "./raster/saved-file.js";

function besideOf(input: ByteInput): ((address: string) => string) | undefined {
  const url = urlOf(input);
  // Whatever it names is then a URL too, so a file from the web cannot read this machine's.
  if (url) return (address) => new URL(address.replace(/^file:/i, ""), url).href;
  if (typeof input !== "string" && !(input instanceof URL)) return undefined;
  const folder = fileSystem()
    .locate(input)
    .path.replace(/[^/\\]*$/, "");
  return (address) => (/^([/\\]|[a-z][a-z\d+.-]*:)/i.test(address) ? address : folder + address);
}

/** Reads a saved pipeline or graph. Relative paths in it start at its own folder. It runs no code. */
export async function readPipeline(input: ByteInput, options: RequestOptions = {}): Promise<Pipeline> {
  const { name, bytes } = await readWhole(input, options.signal);
  const beside = besideOf(input);
  return loadPipelineNear(decodeText(name, bytes), name, (type, data) =>
    beside && type === SAVED_FILE && typeof data === "string" ? beside(data) : data,
  );
}
