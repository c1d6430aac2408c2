declare module "lerc" {
  const Lerc: {
    decode(
      blob: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: import("@rastergraph/kernel").SampleArray[]; mask?: Uint8Array | null };
  };
  export default Lerc;
}
