import { isSimdAvailable } from "@rastergraph/kernel";
import { describeSocket } from "../descriptor/source-links.js";
import { type Engine, internalsOf } from "../engine/engine.js";
import { producerOf, producersOf, whyLocal } from "../engine/job-graph.js";
import { explainKernels } from "../fusion/explain-kernels.js";
import type { NodeState } from "./node-state.js";

const NO_SIMD = "WebAssembly SIMD is missing here, or a content policy forbids it";

function placeOf(producers: readonly NodeState[], engine: Engine): string {
  const { remote, settings } = internalsOf(engine);
  if (remote) return "the cluster's workers";
  const obstacle = whyLocal(producers);
  if (obstacle) return `the calling thread, because ${obstacle}`;
  if (settings.threads === 0) return "the calling thread";
  return `${settings.threads} worker thread(s), or the calling thread when the job is small`;
}

export function explainNode(state: NodeState, engine: Engine): string {
  const { backend } = internalsOf(engine).settings;
  const producers = producersOf([state]);
  const numbers = new Map(producers.map(({ hash }, index) => [hash, index + 1]));
  const steps = producers.map(({ descriptor, layout, rendering }, index) => {
    const inputs = rendering.inputs.map(
      (link) => `${describeSocket(link)}: #${numbers.get(producerOf(link.target).hash)}`,
    );
    const { width, height, numBands, dataType } = layout;
    return `#${index + 1} ${descriptor.name}(${inputs.join(", ")}) -> ${width} x ${height} x ${numBands} ${dataType}`;
  });
  const noSimd = !isSimdAvailable() ? NO_SIMD : backend === "scalar" ? "the engine's back end is scalar" : undefined;
  return [
    `Runs on ${placeOf(producers, engine)}. Back end: ${backend}.`,
    ...steps,
    ...explainKernels(producers, noSimd),
  ].join("\n");
}
