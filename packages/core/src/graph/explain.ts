import { isSimdAvailable } from "@rastergraph/kernel";
import { describeSocket } from "../descriptor/source-links.js";
import { type Engine, internalsOf } from "../engine/engine.js";
import { producerOf, producersOf, whyLocal } from "../engine/job-graph.js";
import { explainKernels } from "../fusion/explain-kernels.js";
import type { NodeState } from "./node-state.js";

const NO_SIMD = "WebAssembly SIMD is missing here, or a content policy forbids it";

export function explainNode(state: NodeState, engine: Engine): string {
  const { threads, backend } = internalsOf(engine).settings;
  const producers = producersOf([state]);
  const numbers = new Map(producers.map(({ hash }, index) => [hash, index + 1]));
  const obstacle = whyLocal(producers);
  const place = obstacle
    ? `the calling thread, because ${obstacle}`
    : threads === 0
      ? "the calling thread"
      : `${threads} worker thread(s), or the calling thread when the job is small`;
  const steps = producers.map(({ descriptor, layout, rendering }, index) => {
    const inputs = rendering.inputs.map(
      (link) => `${describeSocket(link)}: #${numbers.get(producerOf(link.target).hash)}`,
    );
    const { width, height, numBands, dataType } = layout;
    return `#${index + 1} ${descriptor.name}(${inputs.join(", ")}) -> ${width} x ${height} x ${numBands} ${dataType}`;
  });
  const noSimd = !isSimdAvailable() ? NO_SIMD : backend === "scalar" ? "the engine's back end is scalar" : undefined;
  return [`Runs on ${place}. Back end: ${backend}.`, ...steps, ...explainKernels(producers, noSimd)].join("\n");
}
