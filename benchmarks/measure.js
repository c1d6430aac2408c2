// node --expose-gc measure.js WORKLOAD: measures our side, and prints one line of JSON.
import { loadWorkloads, timeRounds } from "./support.js";

const { figures, prepare, rounds } = (await loadWorkloads())[process.argv[2]];
console.log(JSON.stringify(figures ? await figures() : await timeRounds(await prepare(), rounds)));
