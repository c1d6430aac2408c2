import { type NodeState, type Request, stateOf } from "@rastergraph/core";
import { listOverviews, type OpenOptions, openRaster, SAVED_FILE } from "@rastergraph/io";

const opened = new WeakMap<NodeState, Promise<NodeState[]>>();

async function openOverviews(source: NodeState, { engine }: Request): Promise<NodeState[]> {
  const saved = source.descriptor === SAVED_FILE.descriptor ? SAVED_FILE.save(source) : undefined;
  if (!saved) return [];
  const { raw, sideFiles } = saved.options as OpenOptions;
  const [address, options] = [saved.data as string, { raw, sideFiles, engine }];
  const levels = (await listOverviews(address, options)).filter(({ width }) => width < source.layout.width);
  return Promise.all(levels.map(async ({ overview }) => stateOf(await openRaster(address, { ...options, overview }))));
}

/**
 * The smallest image that has a pixel for every `step` of a node's. Only a file's own pixels come from an overview:
 * most operators would give other values there.
 */
export async function imageForStep({ producer }: NodeState, step: number, request: Request): Promise<NodeState> {
  if (step === 1) return producer;
  // They only save time. Where they do not open, as on a server that wants headers, the full image serves.
  const overviews = opened.get(producer) ?? openOverviews(producer, request).catch(() => []);
  opened.set(producer, overviews);
  const needed = Math.floor(producer.layout.width / step);
  return (await overviews).findLast(({ layout }) => layout.width >= needed) ?? producer;
}
