import type { NodeDetail, ResultName } from "../messages.js";
import { type Child, element, fill } from "./dom.js";
import { ParameterForm } from "./form.js";

interface Actions {
  edit(id: number, texts: Record<string, string>): Promise<void>;
  read(result: ResultName): void;
}

const section = (heading: string, ...children: Child[]): HTMLElement =>
  element("section", {}, element("h2", {}, heading), ...children);

/** What a node is, what can be read from it, and its parameters. */
export class NodePanel {
  readonly #about = element("div");
  #form: { readonly id: number; readonly form: ParameterForm } | undefined;

  constructor(
    private readonly host: HTMLElement,
    private readonly actions: Actions,
  ) {}

  /** The form of a node that is shown already stays, and with it the focus. */
  show(node: NodeDetail): void {
    this.showAbout(node);
    const { id, fields } = node;
    if (this.#form?.id === id) {
      this.#form.form.update(fields);
      return;
    }
    const form = new ParameterForm(fields, (texts) => this.actions.edit(id, texts));
    this.#form = { id, form };
    fill(this.host, this.#about, fields.length > 0 && section("Parameters", form.element));
  }

  showAbout({ label, description, facts, results }: NodeDetail): void {
    const buttonsOf = (wanted: ResultName["kind"]): HTMLElement[] =>
      results
        .filter(({ kind }) => kind === wanted)
        .map(({ kind, name, isReady }) => {
          const state = isReady
            ? { className: "chip ready", title: "Ready" }
            : { className: "chip", title: "Compute it" };
          return element(
            "button",
            { type: "button", ...state, onclick: () => this.actions.read({ kind, name }) },
            name,
          );
        });
    const properties = buttonsOf("property");
    fill(
      this.#about,
      element(
        "section",
        {},
        element("h3", {}, label),
        element("p", {}, description),
        element("dl", {}, ...facts.flatMap(([name, text]) => [element("dt", {}, name), element("dd", {}, text)])),
        element("div", { className: "chips" }, ...buttonsOf("measure")),
      ),
      properties.length > 0 && section("Properties", element("div", { className: "chips" }, ...properties)),
    );
  }
}
