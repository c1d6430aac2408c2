import type { Field } from "../messages.js";
import { element } from "./dom.js";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Longer texts get a box of several lines. */
const LONGEST_LINE = 32;

function controlFor({ name, kind, choices, isRequired, text, placeholder }: Field): Control {
  if (choices) {
    const options = [...(isRequired && text !== "" ? [] : [""]), ...choices];
    const select = element(
      "select",
      { name },
      ...options.map((value) => element("option", { value }, value || placeholder)),
    );
    return Object.assign(select, { value: text });
  }
  const common = { name, value: text, placeholder, spellcheck: false, autocomplete: "off" } as const;
  const isScript = kind === "string" && name === "script";
  if (!isScript && text.length <= LONGEST_LINE && !text.includes("\n")) return element("input", common);
  const lines = text.split("\n").reduce((count, line) => count + Math.max(1, Math.ceil(line.length / LONGEST_LINE)), 0);
  return element("textarea", { ...common, rows: Math.max(2, Math.min(10, lines)) });
}

/**
 * A node's parameters. Leaving a field applies every one that differs, so values that are only valid together can be
 * entered one after the other.
 */
export class ParameterForm {
  readonly element = element("form", { noValidate: true });
  readonly #message = element("p", { className: "error", role: "alert" });
  readonly #controls: Control[];
  /** The texts as the node has them. */
  #applied: string[];

  constructor(
    fields: readonly Field[],
    private readonly apply: (texts: Record<string, string>) => Promise<void>,
  ) {
    this.#controls = fields.map(controlFor);
    this.#applied = this.#controls.map(({ value }) => value);
    fields.forEach(({ name, help, expects }, index) => {
      const control = this.#controls[index];
      control.id = `parameter-${index}`;
      const label = element("label", { htmlFor: control.id }, name);
      const className = control instanceof HTMLTextAreaElement ? "field wide" : "field";
      const title = `${help}\n${expects[0]?.toUpperCase()}${expects.slice(1)}`;
      this.element.append(element("div", { className, title }, label, control, element("small", {}, help)));
    });
    this.element.onchange = ({ target }) => void this.#submit(target as Control);
    this.element.onsubmit = (event) => event.preventDefault();
    this.element.onkeydown = ({ key, ctrlKey, metaKey, target }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) (target as Control).blur();
    };
  }

  /** Takes the node's new values, and leaves alone what is being typed. */
  update(fields: readonly Field[]): void {
    this.#controls.forEach((control, index) => {
      const isBeingTyped = control === document.activeElement && control.value !== this.#applied[index];
      if (!isBeingTyped) control.value = fields[index].text;
      if ("placeholder" in control) control.placeholder = fields[index].placeholder;
    });
    this.#applied = fields.map(({ text }) => text);
    this.#showFailure();
  }

  async #submit(last: Control): Promise<void> {
    const changed = this.#controls.filter(({ value }, index) => value !== this.#applied[index]);
    const [before, texts] = [this.#applied, this.#controls.map(({ value }) => value)];
    this.#showFailure();
    if (changed.length === 0) return;
    this.#applied = texts;
    try {
      await this.apply(Object.fromEntries(changed.map(({ name, value }) => [name, value])));
    } catch (error) {
      this.#applied = before;
      this.#showFailure((error as Error).message, changed);
      last.parentElement?.after(this.#message);
    }
  }

  #showFailure(message = "", refused: readonly Control[] = []): void {
    this.#message.textContent = message;
    for (const control of this.#controls) control.ariaInvalid = String(refused.includes(control));
  }
}
