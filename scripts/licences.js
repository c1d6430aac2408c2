import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, readJson } from "./workspace.js";

function licenceOf(folder) {
  const { name, version, license } = readJson(`${folder}/package.json`);
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) =>
    /^(codec.)?licen[cs]e/i.test(file),
  );
  const texts = files.map((file) => readFileSync(join(ROOT, folder, file), "utf8").trim());
  return [`== ${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** Lists, beside a bundle, the licences of the packages that esbuild put into it. */
export function writeLicences(outdir, results) {
  const inputs = results.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const licences = [...folders].sort().map(licenceOf);
  writeFileSync(
    join(outdir, "LICENSES.txt"),
    `${["This folder holds code of these packages.", ...licences].join("\n\n")}\n`,
  );
}
