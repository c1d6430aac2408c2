import { browserHost, provideHost } from "@rastergraph/io";

/** The build turns each file into a module of its bytes, which any bundler can follow. */
export type PackageFiles = Readonly<Record<string, () => Promise<{ default: Uint8Array }>>>;

const CODECS: PackageFiles = {
  "@jsquash/webp/codec/dec/webp_dec.wasm": () => import("@jsquash/webp/codec/dec/webp_dec.wasm"),
};

export function provideBrowserHost(moreFiles: PackageFiles = {}): void {
  const files = { ...CODECS, ...moreFiles };
  provideHost({ ...browserHost, readPackageFile: async (specifier) => (await files[specifier]()).default });
}
