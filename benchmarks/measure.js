// node measure.js WORKLOAD: times our side, and prints one line of JSON.
import { clearCache } from "rastergraph";
import { loadWorkloads } from "./support.js";

const { prepare, rounds = 3 } = (await loadWorkloads())[process.argv[2]];
const { run, check, outputBytes, close } = await prepare();
const times = [];
let result;
for (let round = 0; round < rounds; round++) {
  await clearCache();
  const start = performance.now();
  result = await run();
  times.push(performance.now() - start);
}
const peakBytes = process.resourceUsage().maxRSS * 1024;
console.log(
  JSON.stringify({ ms: Math.min(...times), times, peakBytes, bytes: outputBytes?.(), check: await check(result) }),
);
await close?.();
