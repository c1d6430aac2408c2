/** Marks a block or loop, so that branches name their target and not its depth. */
export class Label {}

type Part = number | Code | { readonly enter: Label } | { readonly leave: Label } | { readonly depthOf: Label };

/** A tree of WebAssembly instructions. Using one twice emits it twice: keep shared values in locals. */
export class Code {
  constructor(readonly parts: readonly Part[]) {}
}

/** A plain number stands for an `i32` constant. */
export type Operand = Code | number;

export function unsignedLeb(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  return [...bytes, rest];
}

export function signedLeb(value: bigint): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest < -64n || rest > 63n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [...bytes, Number(rest & 0x7fn)];
}

export function toCode(operand: Operand): Code {
  return typeof operand === "number" ? new Code([0x41, ...signedLeb(BigInt(operand | 0))]) : operand;
}

/** Flattens a tree to bytes. It keeps its own stack, because fused kernels nest deeply. */
export function encode(root: Code): number[] {
  const bytes: number[] = [];
  const openLabels: Label[] = [];
  const pending: Part[] = [root];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (typeof part === "number") bytes.push(part);
    else if (part instanceof Code) for (let i = part.parts.length - 1; i >= 0; i--) pending.push(part.parts[i]);
    else if ("enter" in part) openLabels.push(part.enter);
    else if ("leave" in part) openLabels.pop();
    else bytes.push(...unsignedLeb(openLabels.length - 1 - openLabels.lastIndexOf(part.depthOf)));
  }
  return bytes;
}
