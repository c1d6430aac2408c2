import type { Engine } from "../engine/engine.js";
import type { RenderedOp } from "../graph/rendered-op.js";
import type { Layout } from "../image/layout.js";
import type { OpImage, OpImageSetup } from "../op-image/op-image.js";
import type { RenderingHints } from "./hints.js";
import type { ParameterInputs, ParameterTable, ParameterValues } from "./parameter.js";

export interface SourceDefinition {
  readonly help: string;
  readonly optional?: boolean;
  /** Takes a list of images, or an object of images by name, in place of one. */
  readonly many?: "list" | "named";
}

export type SourceTable = Readonly<Record<string, SourceDefinition>>;

type Collected<D, T> = D extends { many: "list" }
  ? readonly T[]
  : D extends { many: "named" }
    ? Readonly<Record<string, T>>
    : T;

/** One `T` for each source, under the names and in the shapes that the descriptor declares. */
export type BySource<S extends SourceTable, T> = {
  readonly [K in keyof S]: S[K] extends { optional: true; many?: undefined } ? T | undefined : Collected<S[K], T>;
};

type SourceInputs<S extends SourceTable> = {
  readonly [K in keyof S as S[K] extends { optional: true } ? never : K]: Collected<S[K], RenderedOp>;
} & {
  readonly [K in keyof S as S[K] extends { optional: true } ? K : never]?: Collected<S[K], RenderedOp> | null;
};

/** A node as its descriptor sees it. The sources are snapshots, which later edits do not reach. */
export interface NodeContext<S extends SourceTable = SourceTable, P extends ParameterTable = ParameterTable> {
  readonly sources: BySource<S, RenderedOp>;
  readonly parameters: ParameterValues<P>;
  readonly hints: RenderingHints;
}

/** One caller's wait for a result. It can be passed on as the options of any asynchronous call. */
export interface Request {
  readonly engine: Engine;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

export interface PropertyContext<S extends SourceTable = SourceTable, P extends ParameterTable = ParameterTable>
  extends NodeContext<S, P>,
    Request {
  readonly node: RenderedOp;
  /** Tells the user of something that is probably a mistake, without failing. */
  warn(message: string): void;
}

export type PropertyGenerators<S extends SourceTable, P extends ParameterTable, Properties> = {
  readonly [Name in keyof Properties]: (context: PropertyContext<S, P>) => Properties[Name] | Promise<Properties[Name]>;
};

/** Everything about an operator. It needs `image` or `compose`. */
export interface OperatorDescriptor<
  Name extends string = string,
  S extends SourceTable = SourceTable,
  P extends ParameterTable = ParameterTable,
  Properties = unknown,
  Prepared = unknown,
> {
  readonly name: Name;
  readonly description: string;
  /** In order. The first takes the receiver of `apply`, and lends its layout. */
  readonly sources: S;
  readonly parameters: P;
  /** A building block of the library: left out of listings, and not to be created by name. */
  readonly hidden?: boolean;
  /** The operator relates sources on different grids by itself. Otherwise they are refused. */
  readonly alignsSources?: boolean;
  /** The result is one tile, whatever the hints say. */
  readonly untiled?: boolean;
  /** The work for one pixel, where copying it is 1. Small jobs stay on the calling thread. */
  readonly cost?: number;
  /** Checks that involve more than one parameter or source. Returns what is wrong, if anything. */
  validate?(context: NodeContext<S, P>): string | undefined;
  /** Where the result's layout differs from the first source's. Hints are applied afterwards. */
  layout?(context: NodeContext<S, P>): Partial<Layout>;
  /** Work on whole images that must precede any tile. It runs once, and its result, plain data, goes to `image`. */
  prepare?(context: PropertyContext<S, P>): Promise<Prepared>;
  /**
   * False if `prepare` reads nothing of the sources but their layouts, so that a local change stays local. To follow
   * such a change, `image` is then also called without `prepared`.
   */
  preparesFromSources?(context: NodeContext<S, P>): boolean;
  /** Makes the object that computes pixels, on whichever thread needs it. */
  image?(setup: OpImageSetup<P, Prepared>): OpImage;
  /** Defines the pixels by other nodes. A statistics operator returns its source. */
  compose?(context: NodeContext<S, P>): RenderedOp;
  readonly properties?: PropertyGenerators<S, P, Properties>;
  /** What becomes of a source's property here: null drops it, a function converts it. The rest pass unchanged. */
  readonly inherit?: Readonly<Record<string, null | InheritedProperty<S, P>>>;
}

type InheritedProperty<S extends SourceTable, P extends ParameterTable> = {
  convert(value: unknown, context: PropertyContext<S, P>): unknown;
}["convert"];

/** What `create` accepts in place of a name. */
export interface AnyDescriptor {
  readonly name: string;
  readonly sources: SourceTable;
  readonly parameters: ParameterTable;
}

/** Types a descriptor. To use it, pass it to `registerOperator`. */
export function defineOperator<
  const Name extends string,
  const S extends SourceTable,
  P extends ParameterTable,
  Properties = Record<never, never>,
  Prepared = undefined,
>(
  descriptor: OperatorDescriptor<Name, S, P, Properties, Prepared>,
): OperatorDescriptor<Name, S, P, Properties, Prepared> {
  return descriptor;
}

/** The descriptors that the compiler knows by name. Add your own with `declare module "rastergraph"`. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface Operators {}

/** A known name, or any `string` whose value the compiler cannot see. */
export type OperatorName<N extends string> = string extends N ? N : N extends keyof Operators ? N : keyof Operators;

export type ArgumentsOf<D> = D extends AnyDescriptor
  ? SourceInputs<D["sources"]> & ParameterInputs<D["parameters"]>
  : never;

export type ArgumentsByName<N extends string> = N extends keyof Operators
  ? ArgumentsOf<Operators[N]>
  : Readonly<Record<string, unknown>>;

/** The arguments of `apply`, where the receiver is one of the sources. */
export type ChainArgumentsOf<D> = D extends AnyDescriptor
  ? Partial<SourceInputs<D["sources"]>> & ParameterInputs<D["parameters"]>
  : never;

export type ChainArgumentsByName<N extends string> = N extends keyof Operators
  ? ChainArgumentsOf<Operators[N]>
  : Readonly<Record<string, unknown>>;

type GeneratedBy<D, Name> = D extends { readonly properties?: infer Generators }
  ? Name extends keyof Generators
    ? Generators[Name] extends (context: never) => infer Result
      ? Awaited<Result>
      : never
    : never
  : never;

/** The type of a property, from whichever descriptor generates it: any node may have inherited it. */
export type PropertyValue<Name extends string> = [GeneratedBy<Operators[keyof Operators], Name>] extends [never]
  ? unknown
  : GeneratedBy<Operators[keyof Operators], Name>;

/** For `interface Operators extends ByName<typeof LIST> {}`. */
export type ByName<List extends readonly AnyDescriptor[]> = { [D in List[number] as D["name"]]: D };
