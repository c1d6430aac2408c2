import { type DataType, type Expression, px, type Value } from "@rastergraph/kernel";
import { colourOf } from "../access/palette.js";
import type { BySource, NodeContext, OperatorDescriptor, SourceTable } from "../descriptor/descriptor.js";
import type { ParameterTable, ParameterValues } from "../descriptor/parameter.js";
import { groupLinks } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import type { RenderedOp } from "../graph/rendered-op.js";
import type { Layout } from "../image/layout.js";
import type { OpImageSetup } from "../op-image/op-image.js";
import { describeValue } from "../wording.js";
import { ExpressionOpImage, type PixelSource } from "./expression-op-image.js";
import { commonLayout, inheritedNoData, layoutAsRead } from "./point-layout.js";

/** A source at the pixel that is being computed. */
export interface PointSource {
  readonly layout: Layout;
  band(band: number): Expression;
}

export interface SampleContext<S extends SourceTable, P extends ParameterTable, Prepared = undefined> {
  readonly sources: BySource<S, PointSource>;
  readonly parameters: ParameterValues<P>;
  /** The band of the result that is wanted. */
  readonly band: number;
  /** Of the result. */
  readonly layout: Layout;
  readonly prepared: Prepared;
}

export interface PointContext<S extends SourceTable, P extends ParameterTable> extends NodeContext<S, P> {
  /** Of all sources in order, as the operator reads them: with a palette expanded, if the hints ask for that. */
  readonly layouts: readonly Layout[];
}

export interface PointOperatorDefinition<Name extends string, S extends SourceTable, P extends ParameterTable, Prepared>
  extends Pick<
    OperatorDescriptor<Name, S, P, Record<never, never>, Prepared>,
    "name" | "description" | "sources" | "parameters" | "cost" | "prepare" | "inherit"
  > {
  /** Returns what is wrong, if anything. */
  validate?(context: PointContext<S, P>): string | undefined;
  /** Where the result differs from the pixels and bands that all sources have, in the widest of their types. */
  layout?(context: PointContext<S, P>): Partial<Layout>;
  /** The expression for one band, which is then rounded and clamped. It is built once, and not for each pixel. */
  sample(context: SampleContext<S, P, Prepared>): Value;
  /** The expression decides what no-data gives. Otherwise the result is no-data wherever a band that it read is. */
  readonly handlesNoData?: boolean;
  /** Each band of the result is a band of the one source, so its palette and the samples under its mask are kept. */
  readonly onlyMovesSamples?: boolean;
}

type AnyDefinition = PointOperatorDefinition<string, SourceTable, ParameterTable, unknown>;

function coloursOf(source: PixelSource, layout: Layout): PointSource {
  const { palette } = source.layout;
  if (!palette || layout.palette) return source;
  const bands = Array.from({ length: layout.numBands }, (_, band) => colourOf(source.band(0), palette, band));
  return { layout, band: (band) => bands[band] };
}

class PointImage extends ExpressionOpImage {
  override readonly onlyMovesSamples: boolean;

  constructor(
    private readonly setup: OpImageSetup,
    private readonly definition: AnyDefinition,
  ) {
    super(setup);
    const [source, result] = [setup.inputs[0].layout, setup.layout];
    const isAlike = source.dataType === result.dataType && Object.is(source.noData, result.noData);
    this.onlyMovesSamples = !!definition.onlyMovesSamples && isAlike && !setup.hints.replaceIndexColorModel;
  }

  override express(inputs: readonly PixelSource[]): Value[] {
    const { definition, layout } = this;
    const { parameters, prepared, hints } = this.setup;
    let read: Expression[] = [];
    const links = inputs.map((input, index) => {
      const source = coloursOf(input, layoutAsRead(input.layout, hints));
      const band = (position: number): Expression => {
        const value = source.layout.numBands > position ? source.band(position) : undefined;
        read.push(value ?? this.#refuse(`read band ${position} of a source with ${source.layout.numBands} band(s)`));
        return value as Expression;
      };
      return { ...this.inputs[index], target: { layout: source.layout, band } };
    });
    const sources = groupLinks<PointSource>(definition.sources, links);
    return Array.from({ length: layout.numBands }, (_, band) => {
      read = [];
      const value = definition.sample({ sources, parameters, band, layout, prepared });
      if (typeof value !== "number" && value?.kind !== "number") {
        this.#refuse(`must return a number or an expression built with px; found ${describeValue(value)}`);
      }
      return definition.handlesNoData ? value : px.whereValid(read, value);
    });
  }

  #refuse(problem: string): never {
    throw new RasterGraphError("INVALID_ARGUMENT", `${this.definition.name}: its sample function ${problem}`);
  }
}

function withLayouts(context: NodeContext): PointContext<SourceTable, ParameterTable> {
  const nodesOf = (member: unknown): RenderedOp[] =>
    Object.getPrototypeOf(member ?? {}) === Object.prototype
      ? Object.values(member ?? {})
      : [member as RenderedOp].flat();
  const nodes = Object.values(context.sources).flatMap(nodesOf);
  return { ...context, layouts: nodes.map(({ layout }) => layoutAsRead(layout, context.hints)) };
}

function layoutOf(definition: AnyDefinition, context: PointContext<SourceTable, ParameterTable>): Partial<Layout> {
  const { layouts, hints } = context;
  if (layouts.length === 0) throw new RasterGraphError("MISSING_SOURCE", `${definition.name}: it needs a source`);
  const own = definition.layout?.(context) ?? {};
  const common = commonLayout(definition.name, layouts, own);
  const dataType = hints.dataType ?? own.dataType ?? (common.dataType as DataType);
  const keepsPalette = definition.onlyMovesSamples && dataType === layouts[0].dataType && (own.numBands ?? 1) === 1;
  const palette = keepsPalette ? layouts[0].palette : undefined;
  return { ...common, ...inheritedNoData(layouts, dataType), palette, ...own, dataType };
}

/**
 * Makes the descriptor of an operator whose result at a pixel is an expression of that pixel. It is compiled to SIMD
 * and fused with its neighbours. To use it, pass it to `registerOperator`.
 */
export function definePointOperator<
  const Name extends string,
  const S extends SourceTable,
  P extends ParameterTable,
  Prepared = undefined,
>(
  given: PointOperatorDefinition<Name, S, P, Prepared>,
): OperatorDescriptor<Name, S, P, Record<never, never>, Prepared> {
  const { validate, layout, sample, handlesNoData, onlyMovesSamples, ...shared } = given;
  if (typeof sample !== "function") {
    const problem = `needs a sample function; found ${describeValue(sample)}`;
    throw new RasterGraphError("INVALID_ARGUMENT", `The point operator ${describeValue(given.name)} ${problem}`);
  }
  const definition = given as unknown as AnyDefinition;
  return {
    ...shared,
    validate: (context) => {
      const whole = withLayouts(context as NodeContext);
      return whole.layouts.length > 0 ? definition.validate?.(whole) : undefined;
    },
    layout: (context) => layoutOf(definition, withLayouts(context as NodeContext)),
    image: (setup) => new PointImage(setup, definition),
  };
}
