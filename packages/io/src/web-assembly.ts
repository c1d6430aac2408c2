import { RasterGraphError } from "@rastergraph/core";

const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

let isAllowed: boolean | undefined;

/** A page's content policy can forbid it. */
export function hasWebAssembly(): boolean {
  try {
    isAllowed ??= Boolean(new WebAssembly.Module(EMPTY_MODULE));
  } catch {
    isAllowed = false;
  }
  return isAllowed;
}

export function needWebAssembly(format: string): void {
  if (hasWebAssembly()) return;
  const remedy = "Add 'wasm-unsafe-eval' to the script-src of the page's content policy";
  throw new RasterGraphError("UNSUPPORTED_FORMAT", `Reading ${format} needs WebAssembly, which is off here. ${remedy}`);
}
