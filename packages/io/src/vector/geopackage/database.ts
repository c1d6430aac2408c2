import { messageOf, RasterGraphError } from "@rastergraph/core";
import loadSqlite, { type Database, type SqlValue } from "sql.js";
import { host } from "../../host.js";
import { needWebAssembly } from "../../web-assembly.js";
import { Damage, type VectorFile } from "../vector-file.js";

export type Row = ReadonlyMap<string, SqlValue>;
export type Query = (sql: string, ...parameters: string[]) => Generator<Row>;

/** Where the header says which kind of journal the file has. */
const JOURNAL_FLAGS = [18, 20] as const;
const PLAIN_JOURNAL = 1;

function damageOnFailure<T>(operation: () => T): T {
  try {
    return operation();
  } catch (cause) {
    throw new Damage(`SQLite says: ${messageOf(cause)}`, { cause });
  }
}

function* rowsOf(database: Database, sql: string, parameters: readonly string[]): Generator<Row> {
  const statement = damageOnFailure(() => database.prepare(sql, parameters));
  const names = statement.getColumnNames();
  while (damageOnFailure(() => statement.step())) {
    const values = damageOnFailure(() => statement.get(null, { useBigInt: true }));
    yield new Map(names.map((name, column) => [name, values[column]]));
  }
}

/** Opens a copy in memory, so the file itself is never locked or changed. */
export async function withDatabase<T>(file: VectorFile, use: (query: Query) => Promise<T>): Promise<T> {
  if ((await file.sibling((name) => `${name}-wal`))?.length) {
    const problem = `${file.name} has changes that are still in its -wal file`;
    throw new RasterGraphError("INVALID_FILE", `${problem}. Close it in the program that is editing it, such as QGIS`);
  }
  needWebAssembly("a GeoPackage");
  // In Node the library finds its own file.
  const wasmBinary = host().files ? undefined : await host().readPackageFile?.("sql.js/dist/sql-wasm-browser.wasm");
  const sqlite = await loadSqlite({ wasmBinary }).catch((cause) => {
    const problem = `SQLite, which reads ${file.name}, did not load: ${messageOf(cause)}`;
    throw new RasterGraphError("IO_FAILED", problem, { cause });
  });
  // In memory there can be no write-ahead log.
  const bytes = new Uint8Array(file.bytes).fill(PLAIN_JOURNAL, ...JOURNAL_FLAGS);
  const database = damageOnFailure(() => new sqlite.Database(bytes));
  try {
    return await use((sql, ...parameters) => rowsOf(database, sql, parameters));
  } finally {
    database.close();
  }
}
