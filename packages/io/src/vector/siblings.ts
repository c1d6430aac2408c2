import { messageOf } from "@rastergraph/core";
import { type ByteInput, readWhole } from "../bytes/location.js";
import { host } from "../host.js";

/** Object stores answer 403 for a missing file unless they may be listed. */
function saysMissing(error: unknown): boolean {
  return Object(Object(error).cause).code === "ENOENT" || /the server answered 40[34]/.test(messageOf(error));
}

/** Only a file that is not there gives undefined: to pass over an unreadable .prj would misplace every zone. */
export async function readSibling(
  input: ByteInput,
  rename: (name: string) => string,
  signal: AbortSignal | undefined,
): Promise<Uint8Array | undefined> {
  if (typeof input !== "string" && !(input instanceof URL)) return undefined;
  const given = String(input);
  if (/^(blob|data):/i.test(given)) return undefined;
  const isUrl = !host().files || /^(https?|file):/i.test(given);
  const sibling = isUrl ? given.replace(/^[^?#]*/, rename) : rename(given);
  try {
    return (await readWhole(sibling, signal)).bytes;
  } catch (error) {
    if (saysMissing(error)) return undefined;
    throw error;
  }
}
