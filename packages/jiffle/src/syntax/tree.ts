// The syntax tree. `at` is an offset in the script. Long sums and else-if chains are lists, so the tree stays shallow.

export interface Name {
  readonly text: string;
  readonly at: number;
}

export interface Axis {
  readonly isAbsolute: boolean;
  readonly value: Expression;
}

export interface Operation {
  readonly operator: Name;
  readonly operand: Expression;
}

/** A variable, a constant or an image, which alone may have a band and a position. */
export interface Reference {
  readonly kind: "reference";
  readonly name: Name;
  readonly band?: Expression;
  readonly position?: readonly [x: Axis, y: Axis];
}

export type Expression = { readonly at: number } & (
  | Reference
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "property"; readonly image: Name; readonly property: Name }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "call"; readonly name: Name; readonly operands: readonly Expression[] }
  | { readonly kind: "con"; readonly operands: readonly Expression[] }
  | ({ readonly kind: "prefix" } & Operation)
  | { readonly kind: "chain"; readonly first: Expression; readonly rest: readonly Operation[] }
  | { readonly kind: "step"; readonly name: Name; readonly by: 1 | -1; readonly yieldsOld: boolean }
  | { readonly kind: "assign"; readonly target: Reference; readonly operator: Name; readonly value: Expression }
);

export interface Branch {
  readonly condition: Expression;
  readonly body: Statement;
}

export type Statement = { readonly at: number } & (
  | { readonly kind: "evaluate"; readonly expression: Expression }
  | { readonly kind: "block"; readonly statements: readonly Statement[] }
  | { readonly kind: "if"; readonly branches: readonly Branch[]; readonly otherwise?: Statement }
  | ({ readonly kind: "while" | "until" } & Branch)
  | {
      readonly kind: "foreach";
      readonly variable: Name;
      /** A list, or with `last` the start of a sequence. */
      readonly over: Expression;
      readonly last?: Expression;
      readonly body: Statement;
    }
  | { readonly kind: "break"; readonly condition?: Expression }
  | { readonly kind: "append"; readonly list: Name; readonly value: Expression }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };

export interface Entry<Value> {
  readonly name: Name;
  readonly value: Value;
}

export interface Script {
  readonly text: string;
  /** What a read beyond an image gives. Without it such a read is an error. */
  readonly outside?: number;
  readonly images: readonly Entry<"read" | "write">[];
  readonly init: readonly Entry<Expression | undefined>[];
  readonly statements: readonly Statement[];
}
