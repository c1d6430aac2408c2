import { RasterGraphError } from "@rastergraph/core";

/** A name with anything that a shell would act on, or that is no path, is left for the user to fill in. */
function asArgument(name: string): string {
  const path = /^https?:/.test(name) ? `/vsicurl/${name}` : name;
  if (/^[\w./:][\w./:+-]*$/.test(path)) return path;
  return /^(\/|\w:\\)[/\\\p{L}\p{N} _.,()+-]+$/u.test(path) ? `"${path}"` : "FILE";
}

export function conversionLine(name: string, ...flags: readonly string[]): string {
  const words = ["gdal_translate", ...flags, "-co TILED=YES -co COMPRESS=DEFLATE", asArgument(name), "out.tif"];
  return `Convert it with: ${words.join(" ")}`;
}

export function refuseDamage(name: string, problem: string): never {
  throw new RasterGraphError("INVALID_FILE", `${name} is damaged: ${problem}`);
}

export function refuseForm(name: string, form: string, ...flags: readonly string[]): never {
  throw new RasterGraphError(
    "UNSUPPORTED_FORMAT",
    `${name} has ${form}, which cannot be read. ${conversionLine(name, ...flags)}`,
  );
}

export function refuseSize(name: string, problem: string): never {
  throw new RasterGraphError(
    "LIMIT_EXCEEDED",
    `${name} ${problem}, which is more than can be read. ${conversionLine(name)}`,
  );
}
