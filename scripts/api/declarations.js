// The typed surface: what an entry exports, and the types that users meet through those without importing them.
import { SyntaxKind } from "typescript/ast";
import { API, SymbolFlags } from "typescript/sync";
import { isDescriptor } from "./operators.js";

const WITH_MEMBERS = [SyntaxKind.ClassDeclaration, SyntaxKind.InterfaceDeclaration];
const TYPE_DECLARATIONS = [...WITH_MEMBERS, SyntaxKind.TypeAliasDeclaration];
/** Private, or named by a symbol that the package keeps to itself. */
const HIDDEN_MEMBER = /^(private |#|(\w+ )*\[[A-Z_]+\])/;

/** On one line, and without what a user cannot notice: comments, and the file that a type comes from. */
function textOf(node, end = node.end) {
  return node
    .getSourceFile()
    .text.slice(node.pos, end)
    .replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, "")
    .replace(/import\("[^"]*"\)\./g, "")
    .replace(/\s+/g, " ")
    .replace(/^ ?(export )?(declare )?|[;{ ]*$/g, "");
}

function* namesIn(node) {
  if (node.kind === SyntaxKind.Identifier) yield node;
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* namesIn(child);
}

/** Gives [key, text, the nodes whose names lead on]. A member has its own line, so that a new one is an addition. */
function* partsOf(name, declaration, isConstructible) {
  const hasMembers = WITH_MEMBERS.includes(declaration.kind);
  if (!hasMembers) return yield [name, textOf(declaration), [declaration]];
  const heading = [...(declaration.typeParameters ?? []), ...(declaration.heritageClauses ?? [])];
  yield [name, textOf(declaration, declaration.members.pos), heading];
  for (const member of declaration.members) {
    const text = textOf(member);
    const memberName = member.name ? textOf(member.name) : (/^(?:\w+ )?(constructor)/.exec(text)?.[1] ?? "signature");
    if (!HIDDEN_MEMBER.test(text) && (isConstructible || memberName !== "constructor"))
      yield [`${name}.${memberName}`, text, [member]];
  }
}

/** `entries`: the declaration file of each entry point. `values`: what the library exports at run time. */
export function declarationLines(folder, entries, values) {
  const api = new API({ cwd: folder });
  try {
    const program = api.createProgram(Object.values(entries), { strict: true, types: [] });
    const { checker } = program.getProject();
    const resolve = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    const declarationsOf = (symbol) =>
      symbol.declarations
        .map((handle) => handle.resolve())
        .filter((node) => node?.getSourceFile().fileName.includes("/dist/types/"));
    const lines = [];
    const symbols = new Map();
    for (const [entry, file] of Object.entries(entries)) {
      for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
        lines.push(`export ${exported.name} from ${entry}`);
        if (!isDescriptor(values[exported.name])) symbols.set(resolve(exported), exported.name);
      }
    }
    // The map grows while it is walked.
    for (const [symbol, name] of symbols) {
      // The built-in operators, like their descriptors, have lines of their own.
      if (name === "Operators") continue;
      for (const declaration of declarationsOf(symbol)) {
        if (declaration.kind === SyntaxKind.SourceFile) {
          for (const member of checker.getExportsOfModule(symbol))
            symbols.set(resolve(member), `${name}.${member.name}`);
          continue;
        }
        if (declaration.kind === SyntaxKind.BindingElement) {
          lines.push(`type ${name} = ${checker.typeToString(checker.getTypeOfSymbol(symbol))}`);
          continue;
        }
        for (const [key, text, nodes] of partsOf(name, declaration, name in values)) {
          lines.push(`type ${key} = ${text}`);
          const used = checker.getSymbolAtLocation(nodes.flatMap((node) => [...namesIn(node)]));
          for (const each of used.filter(Boolean).map(resolve)) {
            const isType = each.declarations.some(({ kind }) => TYPE_DECLARATIONS.includes(kind));
            if (isType && !symbols.has(each)) symbols.set(each, each.name);
          }
        }
      }
    }
    return lines;
  } finally {
    api.close();
  }
}
