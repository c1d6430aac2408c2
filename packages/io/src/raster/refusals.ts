import { RasterGraphError } from "@rastergraph/core";

/** A name with anything that a shell would act on is left for the user to fill in. */
export function conversionLine(name: string): string {
  const source = /^https?:/.test(name) ? `/vsicurl/${name}` : name;
  const argument = /^[\w./:+-]+$/.test(source)
    ? source
    : /^[/\\:\p{L}\p{N} _.,()+-]+$/u.test(source) && /[/\\.]/.test(source)
      ? `"${source}"`
      : "FILE";
  return `Convert it with: gdal_translate -co TILED=YES -co COMPRESS=DEFLATE ${argument} out.tif`;
}

export function refuseDamage(name: string, problem: string): never {
  throw new RasterGraphError("INVALID_FILE", `${name} is damaged: ${problem}`);
}

export function refuseForm(name: string, form: string): never {
  throw new RasterGraphError(
    "UNSUPPORTED_FORMAT",
    `${name} has ${form}, which cannot be read. ${conversionLine(name)}`,
  );
}

export function refuseSize(name: string, problem: string): never {
  throw new RasterGraphError(
    "LIMIT_EXCEEDED",
    `${name} ${problem}, which is more than can be read. ${conversionLine(name)}`,
  );
}
