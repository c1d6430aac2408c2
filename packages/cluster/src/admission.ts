// What a worker checks before it computes for someone else.
import { realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { isRegistered, type Job, type JobNode, RasterGraphError, registrationOf } from "@rastergraph/core";
import { describeUrl, type FileLocation, isUnderAny, type UrlLocation } from "@rastergraph/io";
import { contentHash, objectsIn, toWire } from "./wire.js";

export interface Permissions {
  /** Folders, with their links resolved. */
  readonly roots: readonly string[];
  readonly urlPrefixes: readonly string[];
}

function refuse(problem: string): never {
  throw new RasterGraphError("NOT_ALLOWED", problem);
}

function isInside(path: string, folder: string): boolean {
  const rest = relative(folder, path);
  return !isAbsolute(rest) && rest.split(sep)[0] !== "..";
}

/** A file that is missing and one that is out of bounds get the same answer, which so tells nothing of the machine. */
function admitFile(file: FileLocation, { roots }: Permissions): void {
  let path: string | undefined;
  try {
    path = realpathSync.native(resolve(file.path));
  } catch {
    // Refused below.
  }
  if (path === undefined || !roots.some((root) => isInside(path as string, root)) || !statSync(path).isFile())
    refuse(`the worker has no file ${file.path} under its --root folders`);
  const { size, mtimeMs } = statSync(path);
  if (size !== file.size || mtimeMs !== file.modified) {
    const problem = `the worker's ${file.path} differs in size or time from the file that the job was planned on`;
    throw new RasterGraphError("SOURCE_CHANGED", problem);
  }
  Object.assign(file, { path });
}

/** The prefixes go into the location too, where they hold for redirects. */
function admitUrl(location: UrlLocation, { urlPrefixes }: Permissions): void {
  if (!isUnderAny(new URL(location.url), urlPrefixes))
    refuse(`${describeUrl(location.url)} is not under the worker's --allow-url prefixes`);
  Object.assign(location, { settings: { ...location.settings, allowedPrefixes: urlPrefixes } });
}

/** Threads read nothing but locations, so this finds them wherever they are in the data, and pins them to what was checked. */
export function admitLocations(data: unknown, permissions: Permissions): void {
  for (const value of objectsIn(data)) {
    const { kind } = value as { kind?: unknown };
    if (kind === "file") admitFile(value as FileLocation, permissions);
    if (kind === "url") admitUrl(value as UrlLocation, permissions);
  }
}

/** Modules and cache keys are the worker's own, whatever the job says. */
export function admitOperators(job: Job): Job {
  const nodes: JobNode[] = [];
  for (const node of job.nodes) {
    const registration = isRegistered(node.operator) ? registrationOf(node.operator) : undefined;
    if (!registration?.runsInWorkers)
      refuse(`the worker has no operator ${node.operator}. Start it with --module FILE`);
    const inputHashes = node.inputs.map(({ target }) => nodes[target].hash);
    nodes.push({ ...node, module: registration.module, hash: contentHash(toWire(node), ...inputHashes) });
  }
  return { ...job, nodes };
}
