// The command's surface, read from its help.
import { execFileSync } from "node:child_process";

/** Gives [term, description] for each entry under a heading. */
function entriesUnder(heading, help) {
  const section = new RegExp(`^${heading}:\\n((?: .*\\n)+)`, "m").exec(help)?.[1] ?? "";
  return section
    .replace(/\n {3,}/g, " ")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.trim().split(/ {2,}/));
}

export function* commandLines(script, ...words) {
  const help = execFileSync(process.execPath, [script, ...words, "--help"], { encoding: "utf8" });
  const key = ["command rastergraph", ...words].join(" ");
  const usage = /^Usage: (.*)/.exec(help)[1].split(" ");
  yield `${key} = ${usage.slice(1 + words.length).join(" ")}`;
  for (const [term, description = ""] of entriesUnder("Options", help)) {
    const flag = `${key} ${/--[\w-]+/.exec(term)[0]}`;
    const notes = description.match(/\b(default|env): [^)]*/g) ?? [];
    yield `${flag} = ${[term, ...notes].join("; ")}`;
    for (const choice of /choices: ([^)]*)/.exec(description)?.[1].match(/"[^"]*"/g) ?? [])
      yield `${flag} takes ${choice}`;
  }
  for (const [term] of entriesUnder("Commands", help)) {
    const [name] = term.split(/[ |]/);
    if (name !== "help") yield* commandLines(script, ...words, name);
  }
}
