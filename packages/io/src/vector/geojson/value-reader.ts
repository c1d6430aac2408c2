import { describeValue, messageOf } from "@rastergraph/core";
import type { PathStore } from "@rastergraph/geometry";
import { PositionRun } from "./position-run.js";
import { Char, END_MARK, endOfValue, skipBlanks, TextProblem, UNFINISHED, withoutNonFinite } from "./tokens.js";

/** The members that lead to coordinates, and so may be of any length. All others go to JSON.parse whole. */
const ENTERED_MEMBERS = new Set(["features", "geometry", "geometries", "coordinates"]);

/** The strings that every feature repeats, by their JSON. */
const USUAL_STRINGS = new Map(
  [...ENTERED_MEMBERS, "type", "id", "properties", "Feature", "Point", "LineString", "Polygon"].map((word) => [
    JSON.stringify(word),
    word,
  ]),
);
const LONGEST_USUAL = Math.max(...Array.from(USUAL_STRINGS.keys(), (json) => json.length));

type Expected = "a value" | "a name in double quotes" | "a colon" | "a comma or a closing bracket";

/** A list or an object that is not closed yet. */
interface Level {
  readonly container: unknown[] | Record<string, unknown>;
  readonly holdsCoordinates: boolean;
  /** In an object, that of the member being read. */
  name: string;
}

/** Reads one JSON value after another, as JSON.parse would, from texts that may end anywhere. */
export class ValueReader {
  /** The last value that was completed. */
  value: unknown;

  readonly #levels: Level[] = [];
  readonly #run: PositionRun;
  #expected: Expected = "a value";
  #mayClose = false;
  /** Set by the first failure, so that a sound file is never searched for them. */
  #hasNonFinite = false;
  #text = "";
  #offset = 0;

  constructor(store: PathStore | undefined) {
    this.#run = new PositionRun(store);
  }

  get isWithinValue(): boolean {
    return this.#levels.length > 0;
  }

  /**
   * Reads from `start` until the value is complete or the text is too short, and gives where to go on. The text starts
   * `offset` characters into the file. A new value must start with a bracket.
   */
  read(text: string, start: number, offset: number): number {
    this.#text = text;
    this.#offset = offset;
    let at = start;
    do {
      at = skipBlanks(text, at);
      const end = at === text.length - END_MARK.length ? UNFINISHED : this.#step(at, text.charCodeAt(at));
      if (end === UNFINISHED) break;
      at = end;
    } while (this.isWithinValue);
    return at;
  }

  #step(at: number, code: number): number {
    if (!this.isWithinValue) return this.#open(at, code, false);
    const level = this.#levels[this.#levels.length - 1];
    const isList = Array.isArray(level.container);
    if (this.#mayClose && code === (isList ? Char.CloseList : Char.CloseObject)) return this.#close(at, level);
    switch (this.#expected) {
      case "a value":
        return this.#readItem(at, code, level);
      case "a name in double quotes":
        return code === Char.Quote ? this.#readName(at, level) : this.#refuse(at);
      case "a colon":
        return code === Char.Colon ? this.#expect("a value", at + 1) : this.#refuse(at);
      default:
        return code === Char.Comma
          ? this.#expect(isList ? "a value" : "a name in double quotes", at + 1)
          : this.#refuse(at);
    }
  }

  #expect(expected: Expected, at: number, mayClose = false): number {
    this.#expected = expected;
    this.#mayClose = mayClose;
    return at;
  }

  #readName(at: number, level: Level): number {
    const end = endOfValue(this.#text, at);
    if (end === UNFINISHED) return end;
    level.name = this.#parse(at, end) as string;
    return this.#expect("a colon", end);
  }

  #readItem(at: number, code: number, { container, holdsCoordinates, name }: Level): number {
    const isList = Array.isArray(container);
    const areCoordinates = holdsCoordinates || name === "coordinates";
    if (code === Char.OpenList && areCoordinates) {
      const end = this.#run.read(this.#text, at, isList ? this.#text.length : 1);
      if (end === UNFINISHED) return end;
      if (end > at && isList) return this.#expect("a comma or a closing bracket", end, true);
      if (end > at) return this.#add(this.#run.takePositions()[0], end);
    }
    if (isList) this.#endRun(container);
    const isEntered = (code === Char.OpenList || code === Char.OpenObject) && (isList || ENTERED_MEMBERS.has(name));
    if (isEntered) return this.#open(at, code, areCoordinates);
    const end = endOfValue(this.#text, at);
    if (end === at) this.#refuse(at);
    return end === UNFINISHED ? end : this.#add(this.#parse(at, end), end);
  }

  #open(at: number, code: number, areCoordinates: boolean): number {
    const isList = code === Char.OpenList;
    this.#levels.push({ container: isList ? [] : {}, holdsCoordinates: isList && areCoordinates, name: "" });
    return this.#expect(isList ? "a value" : "a name in double quotes", at + 1, true);
  }

  #close(at: number, { container }: Level): number {
    this.#levels.pop();
    if (!Array.isArray(container)) return this.#add(container, at + 1);
    if (container.length === 0 && !this.#run.isEmpty) return this.#add(this.#run.takePath(), at + 1);
    this.#endRun(container);
    // A copy has none of the spare room that pushing leaves.
    return this.#add(container.slice(), at + 1);
  }

  #endRun(list: unknown[]): void {
    if (!this.#run.isEmpty) for (const position of this.#run.takePositions()) list.push(position);
  }

  #add(value: unknown, end: number): number {
    if (this.isWithinValue) {
      const { container, name } = this.#levels[this.#levels.length - 1];
      if (Array.isArray(container)) container.push(value);
      else if (name !== "__proto__") container[name] = value;
      else Object.defineProperty(container, name, { value, writable: true, enumerable: true, configurable: true });
    } else this.value = value;
    return this.#expect("a comma or a closing bracket", end, true);
  }

  #parse(start: number, end: number): unknown {
    const json = this.#text.slice(start, end);
    const usual = json.length <= LONGEST_USUAL && USUAL_STRINGS.get(json);
    if (usual) return usual;
    try {
      return JSON.parse(this.#hasNonFinite && /NaN|Infinity/.test(json) ? withoutNonFinite(json) : json);
    } catch (cause) {
      if (!this.#hasNonFinite) {
        this.#hasNonFinite = true;
        return this.#parse(start, end);
      }
      if (/^\w/.test(json)) this.#refuse(start);
      const [message, position = 0] = messageOf(cause).split(/ (?:in JSON )?at position (\d+)/);
      throw new TextProblem(this.#offset + start + Number(position), `this is not valid JSON: ${message}`);
    }
  }

  #refuse(at: number): never {
    const [found] = /^[\w.+-]+|^./su.exec(this.#text.slice(at, at + 40)) as RegExpExecArray;
    const problem = `this is not valid JSON: expected ${this.#expected}; found ${describeValue(found)}`;
    throw new TextProblem(this.#offset + at, problem);
  }
}
