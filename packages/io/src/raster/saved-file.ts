import { type NodeState, param, type SourceType } from "@rastergraph/core";
import { describeLocation } from "../bytes/location.js";
import { type FileOrigin, FileSource } from "./file-source.js";
import { openRaster } from "./open-raster.js";

const ADDRESS = param.string("A path or a URL");

const originOf = ({ definition }: NodeState): FileOrigin => definition.parameters.origin as FileOrigin;

/** Request headers are not saved: they are mostly secrets. */
export const SAVED_FILE: SourceType = {
  name: "file",
  descriptor: FileSource,
  describe: (state) => describeLocation(originOf(state).files[0]),
  save: (state) => {
    const { address, options } = originOf(state);
    if (address === undefined) return undefined;
    const given = {
      raw: options.raw || undefined,
      overview: options.overview || undefined,
      sideFiles: options.sideFiles,
    };
    const label = /([^/\\.]*)[^/\\]*$/.exec(SAVED_FILE.describe(state) as string)?.[1];
    return { data: address, options: { ...given, ...state.definition.hints }, label };
  },
  open: (address, options) => openRaster(ADDRESS.read("The source", "file", address), options),
};
