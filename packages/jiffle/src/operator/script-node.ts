import {
  create,
  defineOperator,
  type Layout,
  type OpImage,
  type OpImageSetup,
  type RenderedOp,
  type RenderingHints,
  type Request,
  trusted,
} from "@rastergraph/core";
import { landmarksOf, NO_POSITION, pixelPositions } from "../machine/frame.js";
import { holdSources } from "../machine/held-sources.js";
import { scan } from "../machine/scan.js";
import { asTile, type Samples } from "../machine/window.js";
import { bindScript, readsLocally, type ScriptCall } from "./bound-script.js";
import { newCheckpoints, recording, resuming } from "./checkpoints.js";
import { ScannedImage } from "./scanned-image.js";
import { vectorImageOf } from "./vector-image.js";

export interface Prepared {
  /** As the init block left them. */
  readonly registers: Float64Array;
  /** For each port, its samples if all are needed at once. */
  readonly held: readonly (Samples | undefined)[];
  readonly checkpoints?: Samples;
}

async function prepare(call: ScriptCall, sources: readonly RenderedOp[], request: Request): Promise<Prepared> {
  const script = bindScript(call);
  const { program, registers, bindings, area } = script;
  if (!script.isInitialized) {
    await scan({ ...script, block: program.init, positions: NO_POSITION, sources, destinations: [undefined] }, request);
  }
  const held = await holdSources(program, program.body, registers, landmarksOf(area), bindings, sources, request);
  if (program.changedVariables.length === 0) return { registers, held };
  const [recorder, checkpoints] = [recording(script), newCheckpoints(script)];
  const images = { sources, destinations: [undefined, asTile(checkpoints)] };
  await scan({ ...recorder, block: recorder.program.body, positions: pixelPositions(area), ...images }, request, held);
  return { registers, held, checkpoints };
}

/** If the script needs `prepared` and lacks it, the image only answers questions about rectangles. */
function imageOf(setup: OpImageSetup, call: ScriptCall, prepared: Prepared | undefined): OpImage {
  const bound = bindScript(call);
  const script = { ...bound, registers: prepared?.registers ?? bound.registers };
  const { program } = script;
  if (!prepared && !script.isInitialized) {
    const withUnknownVariables = { ...program, changedVariables: [...program.variables.values()] };
    return new ScannedImage(setup, { ...script, program: withUnknownVariables }, call.destType, []);
  }
  if (prepared?.checkpoints) {
    return new ScannedImage(setup, resuming(script), call.destType, [...prepared.held, prepared.checkpoints]);
  }
  return (
    vectorImageOf(setup, script, call.destType) ?? new ScannedImage(setup, script, call.destType, prepared?.held ?? [])
  );
}

const SHARED = {
  hidden: true,
  alignsSources: true,
  cost: 4,
  sources: { ports: { help: "The image behind each of the program's ports", many: "list", optional: true } },
  parameters: { call: trusted<ScriptCall>(), layout: trusted<Partial<Layout>>() },
} as const;

export const JiffleScript = defineOperator({
  ...SHARED,
  name: "JiffleScript",
  description: "A compiled Jiffle script.",
  layout: ({ parameters }) => parameters.layout,
  image: (setup) => imageOf(setup, setup.parameters.call, undefined),
});

/** Apart from the other, because the planner fuses no operator that has a `prepare`. */
export const PreparedJiffleScript = defineOperator({
  ...SHARED,
  name: "PreparedJiffleScript",
  description: "A compiled Jiffle script that reads pixels before its first tile.",
  layout: ({ parameters }) => parameters.layout,
  prepare: (context) => prepare(context.parameters.call, context.sources.ports, context),
  image: (setup) => imageOf(setup, setup.parameters.call, setup.prepared),
});

export function scriptNode(
  call: ScriptCall,
  ports: readonly RenderedOp[],
  layout: Partial<Layout>,
  hints: RenderingHints,
): RenderedOp {
  const script = bindScript(call);
  const isLocal = script.isInitialized && script.program.changedVariables.length === 0 && readsLocally(script);
  return isLocal
    ? create(JiffleScript, { ports, call, layout }, hints)
    : create(PreparedJiffleScript, { ports, call, layout }, hints);
}
