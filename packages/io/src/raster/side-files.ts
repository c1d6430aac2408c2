// The files beside a raster that GDAL and ArcGIS keep facts about it in. Ignoring one would misread it in silence.
import type { ByteLocation } from "../bytes/location.js";
import type { OpenedFile } from "../bytes/opened-file.js";
import { encodingOf } from "../bytes/text.js";
import { readPyramid } from "../tiff/describe-tiff.js";
import { readAuxXml } from "./aux-xml.js";
import type { Level, RasterDescription } from "./description.js";
import { crsOfPrj } from "./prj.js";
import { refuseDamage } from "./refusals.js";
import { readWorldFile } from "./world-file.js";

const LARGEST_TEXT = 2 ** 26;
const EXTENSION = /\.([^./\\]*)$/;

type Rename = (path: string) => string;

/** In lower case or, beside a file whose extension is in capitals, first in those. */
function spellings(path: string, extension: string): string[] {
  const cases = [extension.toLowerCase(), extension.toUpperCase()];
  return /[A-Z]/.test(EXTENSION.exec(path)?.[1] ?? "") ? cases.reverse() : cases;
}

function worldExtensions(path: string): string[] {
  const own = EXTENSION.exec(path)?.[1];
  return own ? [`${own[0]}${own.at(-1)}w`, `${own}w`, "wld"] : ["wld"];
}

export class SideFiles {
  readonly #opened: OpenedFile[] = [];

  constructor(private readonly raster: OpenedFile) {}

  get locations(): ByteLocation[] {
    return this.#opened.map(({ location }) => location);
  }

  get names(): string[] {
    return this.#opened.map(({ name }) => name);
  }

  /** In GDAL's order: the .aux.xml overrides the raster, and the others only say what it leaves out. */
  async complete(own: RasterDescription, wantsOverviews: boolean): Promise<RasterDescription> {
    const { name } = this.raster;
    const aux = await this.#readText([(path) => `${path}.aux.xml`], (...text) => readAuxXml(...text, own));
    const facts = aux ?? own.facts;
    const geoTransform =
      facts.geoTransform ?? (await this.#readText(this.#replacing(worldExtensions(name)), readWorldFile));
    // A .prj beside an image that is not placed belongs to a Shapefile of the same name.
    const crs = facts.crs ?? (geoTransform && (await this.#readText(this.#replacing(["prj"]), crsOfPrj)));

    const needsOverviews = wantsOverviews && own.levels.length === 1;
    const external = needsOverviews ? await this.#readLevels(".ovr") : { levels: [], masks: [] };
    const masks: Level[] = [...own.masks, ...external.masks];
    if (own.masks.length === 0) {
      masks.push(...(await this.#readLevels(".msk")).levels);
      if (wantsOverviews && masks.length > 0) masks.push(...(await this.#readLevels(".msk.ovr")).levels);
    }
    return { ...own, facts: { ...facts, geoTransform, crs }, levels: [...own.levels, ...external.levels], masks };
  }

  #replacing(extensions: readonly string[]): Rename[] {
    const { name, location } = this.raster;
    // A server is asked for the likelier spelling alone.
    const tried = extensions.flatMap((each) => spellings(name, each).slice(0, location.kind === "file" ? 2 : 1));
    return tried.map((extension) => (path) => `${path.replace(EXTENSION, "")}.${extension}`);
  }

  async #openFirst(renames: readonly Rename[]): Promise<OpenedFile | undefined> {
    for (const rename of renames) {
      const file = await this.raster.openBeside(rename);
      if (!file) continue;
      this.#opened.push(file);
      return file;
    }
    return undefined;
  }

  async #readText<T>(
    renames: readonly Rename[],
    parse: (name: string, text: string) => T | Promise<T>,
  ): Promise<T | undefined> {
    const file = await this.#openFirst(renames);
    if (!file) return undefined;
    if (file.size > LARGEST_TEXT) refuseDamage(file.name, `it has ${file.size} bytes, far more than such a file needs`);
    const bytes = new Uint8Array(await file.read(0, file.size));
    // All that we take from it is ASCII, so names in a legacy code page do no harm.
    return parse(file.name, new TextDecoder(encodingOf(bytes)).decode(bytes));
  }

  async #readLevels(suffix: string): Promise<Pick<RasterDescription, "levels" | "masks">> {
    const file = await this.#openFirst([(path) => path + suffix]);
    return file ? readPyramid(file) : { levels: [], masks: [] };
  }
}
