import {
  BYTE_SIZE,
  contextOf,
  generateOnce,
  type NodeContext,
  type PropertyContext,
  type RenderedOp,
  type Request,
  type RequestOptions,
  requestOn,
  stateOf,
} from "@rastergraph/core";
import {
  firstCoordinateOf,
  loadUnpacker,
  type PackedGeometries,
  type Tracing,
  type UserData,
} from "@rastergraph/geometry";
import type { Emit } from "./trace-job.js";

/** Geometry that an operator traces. A property collects it, and the command streams it. */
export interface GeometrySource<Context = NodeContext> {
  readonly tracing: Tracing;
  /** Otherwise geometries are listed in reading order alone. */
  readonly sortsByValue: boolean;
  /** Does what must precede the tracing, and so may refuse it. */
  open(context: Context & Request): Promise<GeometryStream>;
}

export interface GeometryStream {
  /** What a geometry's packed value stands for. */
  userDataOf(value: number): UserData;
  run(emit: Emit): Promise<void>;
}

/** Traces a node's geometry without keeping it. The node must be of the operator that the source belongs to. */
export function openGeometry(
  source: GeometrySource<never>,
  node: RenderedOp,
  options: RequestOptions,
): Promise<GeometryStream> {
  const { descriptor, definition } = stateOf(node);
  const request = requestOn(node, options);
  return source.open({ ...contextOf(descriptor, definition, request.engine), ...request } as never);
}

interface Entry {
  readonly batch: PackedGeometries;
  readonly index: number;
}

function compareVertices(a: Entry, b: Entry): number {
  const [p, q] = [a.batch.coordinates, b.batch.coordinates];
  let i = firstCoordinateOf(a.batch, a.index);
  let j = firstCoordinateOf(b.batch, b.index);
  const iEnd = firstCoordinateOf(a.batch, a.index + 1);
  const jEnd = firstCoordinateOf(b.batch, b.index + 1);
  for (; i < iEnd && j < jEnd; i += 2, j += 2) {
    const difference = p[i + 1] - q[j + 1] || p[i] - q[j];
    if (difference !== 0) return difference;
  }
  return iEnd - i - (jEnd - j);
}

function compareValues(a: Entry, b: Entry): number {
  return a.batch.values[a.index] - b.batch.values[b.index] || compareVertices(a, b);
}

async function collect(stream: GeometryStream): Promise<{ batches: PackedGeometries[]; stream: GeometryStream }> {
  const batches: PackedGeometries[] = [];
  await stream.run((batch) => void batches.push(batch));
  return { batches, stream };
}

/** A property generator: JSTS geometries, in an order that does not depend on tiles or threads. */
export function geometryProperty<Context, Geometry>(
  source: GeometrySource<Context>,
): (context: Context & Pick<PropertyContext, "node" | "warn"> & Request) => Promise<Geometry[]> {
  const { tracing, sortsByValue } = source;
  return async (context) => {
    const trace = async ({ engine, signal, onProgress }: Request): ReturnType<typeof collect> =>
      collect(await source.open({ ...context, engine, signal, onProgress }));
    const { batches, stream } = await generateOnce(stateOf(context.node), tracing.name, context, context.warn, trace);
    const unpack = await loadUnpacker(tracing.kind);
    const entries: Entry[] = [];
    for (const batch of batches)
      for (let index = 0; index < batch.values.length; index++) entries.push({ batch, index });
    entries.sort(sortsByValue ? compareValues : compareVertices);
    const geometries = entries.map(({ batch, index }) => unpack(batch, index, stream.userDataOf(batch.values[index])));
    // JSTS objects can be edited, so equal nodes share only the packed numbers: no cache has room for this size.
    return Object.defineProperty(geometries, BYTE_SIZE, { value: 2 ** 52 }) as Geometry[];
  };
}
