// node --expose-gc weigh-json.js FILE: prints the bytes that the file takes once it is parsed.
import { readFileSync } from "node:fs";

function heapBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const parse = (path) => JSON.parse(readFileSync(path, "utf8"));
const before = heapBytes();
globalThis.parsed = parse(process.argv[2]);
console.log(heapBytes() - before);
