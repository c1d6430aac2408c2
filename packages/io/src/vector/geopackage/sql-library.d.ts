declare module "sql.js" {
  export type SqlValue = bigint | number | string | Uint8Array | null;

  export interface Statement {
    step(): boolean;
    getColumnNames(): string[];
    get(parameters: null, options: { useBigInt: boolean }): SqlValue[];
  }

  export interface Database {
    prepare(sql: string, parameters: readonly string[]): Statement;
    close(): void;
  }

  export interface Sqlite {
    readonly Database: new (bytes: Uint8Array) => Database;
  }

  export default function load(options: { wasmBinary?: Uint8Array }): Promise<Sqlite>;
}
