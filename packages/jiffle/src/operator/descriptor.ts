import {
  boundsOf,
  checkSameGrid,
  defineOperator,
  type Layout,
  type ParameterValues,
  param,
  type Rectangle,
  type RenderedOp,
  sameRectangle,
  toBounds,
  union,
} from "@rastergraph/core";
import { compileScript, rolesOf } from "../compile/compile.js";
import { instructionsIn, type Program } from "../compile/program.js";
import { JiffleError, refuse } from "../errors.js";
import { SETTINGS } from "../machine/frame.js";
import type { Binding } from "../machine/window.js";
import { affineOf, TRANSFORM } from "../runtime/transforms.js";
import type { ScriptCall } from "./bound-script.js";
import { BAND_TRANSFORM, inSourceOrder, perSource, VARIABLES } from "./parameters.js";
import { scriptNode } from "./script-node.js";
import { asScriptSeesIt } from "./source-masks.js";

const PARAMETERS = {
  script: param.string("The script. It must assign the destination, and its images block is ignored"),
  sourceNames: param
    .list(param.string("The script's names for `sources`. By default src, src1, src2 and so on"))
    .optional(),
  destName: param.string("The script's name for the result").default("dest"),
  destBounds: param
    .rectangle("The result's bounds and the processing area. By default those of all sources together")
    .optional(),
  destType: param
    .dataType("The result's type. Integers are truncated and keep their low bits; the dataType hint rounds and clamps")
    .default("float64"),
  destBands: param
    .integer("The result's bands. By default up to the highest that is written", { min: 1, max: 65535 })
    .optional(),
  srcCoordinateTransforms: perSource(TRANSFORM),
  srcBandTransforms: perSource(BAND_TRANSFORM),
  noData: perSource(param.list(param.range("Values of a source that read as null, beside its own no-data"))),
  variables: VARIABLES.optional(),
  ...SETTINGS,
};

type Parameters = ParameterValues<typeof PARAMETERS>;

interface Source {
  readonly binding: Binding;
  readonly image: RenderedOp;
}

function nameSources(
  listed: readonly RenderedOp[],
  named: Readonly<Record<string, RenderedOp>>,
  parameters: Parameters,
): Source[] {
  const { sourceNames = listed.map((_, index) => `src${index || ""}`) } = parameters;
  if (sourceNames.length !== listed.length) {
    refuse("INVALID_PARAMETER", `"sourceNames" has ${sourceNames.length} name(s) for ${listed.length} in "sources"`);
  }
  const names = [...sourceNames, ...Object.keys(named)];
  const transforms = inSourceOrder("srcCoordinateTransforms", parameters.srcCoordinateTransforms, names);
  const bandTransforms = inSourceOrder("srcBandTransforms", parameters.srcBandTransforms, names);
  const noData = inSourceOrder("noData", parameters.noData, names);
  return [...listed, ...Object.values(named)].map((image, index) => ({
    image: asScriptSeesIt(image, noData[index]),
    binding: {
      name: names[index],
      bounds: boundsOf(image.layout),
      numBands: image.numBands,
      affine: affineOf(transforms[index]),
      bandTransform: bandTransforms[index] ?? undefined,
    },
  }));
}

function countBands(program: Program, { destName, destBands }: Parameters): number {
  const writes = instructionsIn(program.body).filter((instruction) => instruction.kind === "write");
  if (writes.length === 0) {
    refuse(
      "INVALID_SCRIPT",
      `the script never assigns "${destName}". Add "${destName} = …;", or name another as destName`,
    );
  }
  let count = destBands ?? 1;
  for (const { band, at } of destBands ? [] : writes) {
    const literal = program.constants.get(band);
    if (literal === undefined) {
      throw new JiffleError(
        "INVALID_SCRIPT",
        "this band is not a plain number, so destBands must be given",
        program.script,
        at,
      );
    }
    count = Math.max(count, Math.trunc(literal) + 1 || 1);
  }
  return count;
}

function boundsFor(sources: readonly Source[], { destBounds }: Parameters): Rectangle {
  if (destBounds) return destBounds;
  if (sources.length === 0) refuse("MISSING_PARAMETER", 'without a source, "destBounds" must be given');
  return sources.map(({ binding }) => binding.bounds).reduce(union);
}

/** Sources with a transform of their own have no say in where the result lies. */
function layoutFor(sources: readonly Source[], { destination, destType }: ScriptCall): Partial<Layout> {
  const inPlace = sources.filter(({ binding }) => !binding.affine);
  checkSameGrid(
    "Jiffle",
    inPlace.map(({ binding, image }) => ({ name: binding.name, target: image })),
  );
  const layouts = inPlace.map(({ image }) => image.layout);
  const alike = layouts.find((layout) => sameRectangle(boundsOf(layout), destination.bounds));
  return {
    ...toBounds(destination.bounds),
    numBands: destination.numBands,
    dataType: destType,
    noData: Number.NaN,
    tileWidth: alike?.tileWidth,
    tileHeight: alike?.tileHeight,
    geoTransform: layouts.find(({ geoTransform }) => geoTransform)?.geoTransform,
    crs: layouts.find(({ crs }) => crs)?.crs,
  };
}

export const JiffleDescriptor = defineOperator({
  name: "Jiffle",
  description: "Runs a map-algebra script in the Jiffle language at each pixel.",
  alignsSources: true,
  sources: {
    sources: { help: "Images in order, which sourceNames names", many: "list", optional: true },
    images: { help: "Images by their names in the script", many: "named", optional: true },
  },
  parameters: PARAMETERS,
  compose: ({ sources: given, parameters, hints }): RenderedOp => {
    const { script, destName, destType, variables = {}, maxIterations, seed } = parameters;
    const sources = nameSources(given.sources, given.images, parameters);
    const bindings = sources.map(({ binding }) => binding);
    const names = bindings.map(({ name }) => name);
    const program = compileScript(script, rolesOf(names, destName));
    const destination = {
      name: destName,
      bounds: boundsFor(sources, parameters),
      numBands: countBands(program, parameters),
    };
    const call = { script, sources: bindings, destination, destType, variables, maxIterations, seed };
    const ports = program.ports.map(({ source }) => sources[names.indexOf(source)].image);
    return scriptNode(call, ports, layoutFor(sources, call), hints);
  },
});
