import { unzlibSync } from "fflate";
import type { Host } from "./host.js";

export const browserHost: Host = {
  inflate: (compressed, mostBytes) => unzlibSync(compressed, { out: new Uint8Array(mostBytes) }),
};
