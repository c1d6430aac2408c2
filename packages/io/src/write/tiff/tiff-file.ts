import type { OutputFile } from "../output-host.js";
import { CLASSIC_LIMIT, encodeDirectories, type Field } from "./directories.js";
import type { EncodedTile } from "./encode-tiles.js";
import { directoriesOf, emptyPlanesOf, type PlacedImage, type TileIndex } from "./image-fields.js";
import { mostLzwBytes } from "./lzw-encoder.js";
import { maskImageOf, type StoredImage, tileBytesOf, tileCountOf } from "./stored-image.js";

export interface FileSettings {
  readonly geoFields: readonly Field[];
  /** Even if the file is small enough to do without. */
  readonly bigTiff: boolean;
}

/** Appends an image's tiles to a file, and notes where they went. */
export class TileAppender implements PlacedImage {
  readonly planes: readonly TileIndex[];
  #count = 0;

  constructor(
    private readonly file: OutputFile,
    readonly image: StoredImage,
    public end = 0,
  ) {
    this.planes = emptyPlanesOf(image);
  }

  add(tile: EncodedTile): void {
    tile.forEach((block, plane) => {
      this.file.write(block, this.end);
      this.planes[plane].offsets[this.#count] = this.end;
      this.planes[plane].lengths[this.#count] = block.length;
      this.end += block.length;
    });
    this.#count++;
  }
}

/** A TIFF of one image. Its directories come first, and are written last, when the size of every tile is known. */
export class TiffFile {
  readonly tiles: TileAppender;

  constructor(
    private readonly file: OutputFile,
    image: StoredImage,
    private readonly settings: FileSettings,
  ) {
    const directories = directoriesOf([{ image, planes: emptyPlanesOf(image) }], settings.geoFields);
    const bigHeader = encodeDirectories(directories, true).length;
    // No compression makes more of a tile than LZW at its worst.
    const mostTileBytes = mostLzwBytes(tileBytesOf(image)) + mostLzwBytes(tileBytesOf(maskImageOf(image)));
    const mayBeBig = settings.bigTiff || bigHeader + tileCountOf(image) * mostTileBytes > CLASSIC_LIMIT;
    this.tiles = new TileAppender(file, image, mayBeBig ? bigHeader : encodeDirectories(directories, false).length);
  }

  /** The image may have traded its mask for an alpha band, which takes less room to describe. */
  finish(image = this.tiles.image): void {
    const { geoFields, bigTiff } = this.settings;
    const directories = directoriesOf([{ image, planes: this.tiles.planes }], geoFields);
    this.file.write(encodeDirectories(directories, bigTiff || this.tiles.end > CLASSIC_LIMIT), 0);
  }
}
