// A cloud-optimised file has its smallest overview first, and that is known last. So all tiles wait in a working file.
import { internalsOf, type NodeState, type Request, stageOf, stateOf, throwIfAborted } from "@rastergraph/core";
import { openGeoTiff } from "../../raster/open-raster.js";
import type { MaskFindings } from "../file-mask.js";
import type { OutputFile, SpareFile } from "../output-host.js";
import { CLASSIC_LIMIT, encodeDirectories } from "./directories.js";
import { encodeImage } from "./encode-tiles.js";
import { directoriesOf, emptyPlanesOf, type PlacedImage } from "./image-fields.js";
import { draftOverviewOf, overviewOf, type Resampling, type StoredImage } from "./stored-image.js";
import { type FileSettings, TiffFile, TileAppender } from "./tiff-file.js";

/** Each tile has its length before it, and its last four bytes again after it. */
const FRAME_BYTES = 4;

/** The share of the progress bar for computing. The rest is for putting the tiles in order. */
const COMPUTING = 0.95;

export interface SpooledLevels {
  readonly spool: SpareFile;
  /** The full image, then each overview. */
  readonly levels: readonly PlacedImage[];
  readonly findings: MaskFindings;
}

/** Computes the node once. Each pass also writes a draft at half the size, which is the source of the next. */
export async function spoolLevels(
  state: NodeState,
  full: StoredImage,
  resampling: Resampling,
  request: Request,
  openSpare: () => SpareFile,
): Promise<SpooledLevels> {
  const spool = openSpare();
  const localEngine = internalsOf(request.engine).localTwin ?? request.engine;
  const levels: TileAppender[] = [];
  const findings: MaskFindings[] = [];
  let source: { state: NodeState; file?: SpareFile } = { state };
  for (let image = full; ; image = overviewOf(image)) {
    const [from, to] = [levels.length, levels.length + 1].map((level) => COMPUTING * (1 - 4 ** -level));
    const tiles = new TileAppender(spool, image, levels.at(-1)?.end);
    levels.push(tiles);
    const file = Math.max(image.width, image.height) > image.tileSize ? openSpare() : undefined;
    const draft = file && new TiffFile(file, draftOverviewOf(image), { geoFields: [], bigTiff: false });
    const setup = { image, resampling: draft && resampling };
    const stage = stageOf(source.file ? { ...request, engine: localEngine } : request, from, to);
    const found = await encodeImage(source.state, setup, stage, (tile, half) => {
      tiles.add(tile);
      if (half) draft?.tiles.add(half);
    });
    findings.push(found);
    source.file?.remove();
    if (!draft) return { spool, levels, findings: findings[0] };
    draft.finish();
    source = { state: stateOf(await openGeoTiff(file.contents(), { engine: localEngine })), file };
  }
}

/** What GDAL looks for after the header, to know that it can rely on the order and the frames of the tiles. */
function structureNote(hasMask: boolean): string {
  const facts = [
    "LAYOUT=IFDS_BEFORE_DATA\n",
    "BLOCK_ORDER=ROW_MAJOR\n",
    "BLOCK_LEADER=SIZE_AS_UINT4\n",
    "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\n",
    // The space leaves room for an editor to write YES.
    "KNOWN_INCOMPATIBLE_EDITION=NO\n ",
    hasMask ? "MASK_INTERLEAVED_WITH_IMAGERY=YES\n" : "",
  ].join("");
  return `GDAL_STRUCTURAL_METADATA_SIZE=${String(facts.length).padStart(6, "0")} bytes\n${facts}`;
}

/** Every block, in the order of the finished file. */
function* blocksOf(levels: readonly PlacedImage[]): Generator<{ level: number; plane: number; tile: number }> {
  for (let level = levels.length - 1; level >= 0; level--) {
    const { planes } = levels[level];
    for (let tile = 0; tile < planes[0].lengths.length; tile++) {
      for (let plane = 0; plane < planes.length; plane++) yield { level, plane, tile };
    }
  }
}

export async function assembleCog(
  file: OutputFile,
  { spool, levels }: SpooledLevels,
  { geoFields, bigTiff }: FileSettings,
  { signal, onProgress }: Request,
): Promise<void> {
  const placed = levels.map(({ image }) => ({ image, planes: emptyPlanesOf(image) }));
  const header = (isBig: boolean): Uint8Array =>
    encodeDirectories(directoriesOf(placed, geoFields), isBig, structureNote(levels[0].image.hasMask));
  let [bodyBytes, longest] = [0, 0];
  for (const { level, plane, tile } of blocksOf(placed)) {
    const framed = levels[level].planes[plane].lengths[tile] + 2 * FRAME_BYTES;
    bodyBytes += framed;
    longest = Math.max(longest, framed);
  }
  const isBig = bigTiff || header(false).length + bodyBytes > CLASSIC_LIMIT;
  const start = header(isBig).length;
  const frame = new Uint8Array(longest);
  let end = start;
  for (const { level, plane, tile } of blocksOf(placed)) {
    throwIfAborted(signal);
    const { offsets, lengths } = levels[level].planes[plane];
    const length = lengths[tile];
    new DataView(frame.buffer).setUint32(0, length, true);
    await spool.read(frame.subarray(FRAME_BYTES, FRAME_BYTES + length), offsets[tile]);
    frame.copyWithin(FRAME_BYTES + length, length, FRAME_BYTES + length);
    file.write(frame.subarray(0, length + 2 * FRAME_BYTES), end);
    placed[level].planes[plane].offsets[tile] = end + FRAME_BYTES;
    placed[level].planes[plane].lengths[tile] = length;
    end += length + 2 * FRAME_BYTES;
    onProgress?.(1 - (1 - COMPUTING) * (1 - (end - start) / bodyBytes));
  }
  spool.remove();
  file.write(header(isBig), 0);
}
