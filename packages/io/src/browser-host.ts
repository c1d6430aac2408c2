import { unzlibSync } from "fflate";
import type { Host } from "./host.js";

export const browserHost: Host = {
  fetch: (url, request) => fetch(url, request),
  // A byte to spare shows a stream that holds too much.
  inflate: (compressed, mostBytes) => unzlibSync(compressed, { out: new Uint8Array(mostBytes + 1) }),
};
