import type { DownloadFormat, NodeDetail, ResultName, ResultView, TableView } from "../messages.js";
import { button, type Child, element, fill } from "./dom.js";
import { formatCell } from "./format.js";
import { histogramChart } from "./histogram.js";
import type { MapPanel } from "./map.js";
import { ask, download, Latest } from "./server.js";
import { type RowActions, sortableTable } from "./table.js";

const FORMAT_NAMES = { csv: "CSV", json: "JSON", geojson: "GeoJSON" };

function describeRow({ columns, rows }: TableView, id: number): string | undefined {
  const row = rows.find(([first]) => first === id);
  return row?.map((cell, column) => `${columns[column]} ${formatCell(cell)}`).join(" · ");
}

/** One property or measure, under the map. It follows edits, until it is closed. */
export class ResultPanel {
  readonly #message = element("p", { className: "error", role: "alert" });
  readonly #progress = element("progress", { ariaLabel: "Progress" });
  readonly #reading = new Latest((message) => {
    this.#progress.remove();
    this.#message.textContent = message;
  });
  #open: { readonly node: number; readonly result: ResultName } | undefined;

  constructor(
    private readonly host: HTMLElement,
    private readonly map: MapPanel,
  ) {}

  /** Reads it again for a node that has changed. Another node keeps it only if it has it ready. */
  async follow(node: NodeDetail): Promise<void> {
    const open = this.#open;
    const offered = node.results.find(({ kind, name }) => kind === open?.result.kind && name === open.result.name);
    if (offered && (offered.isReady || node.id === open?.node)) await this.read(node, offered);
    else this.close();
  }

  read(node: NodeDetail, { kind, name }: ResultName): Promise<void> {
    const query = { node: node.id, kind, name };
    this.#open = { node: node.id, result: { kind, name } };
    this.#progress.removeAttribute("value");
    this.#layOut(name, [], this.#progress);
    return this.#reading.run(async (signal) => {
      const view = await ask<ResultView>("result", { query, signal });
      const save = (format: DownloadFormat): Promise<void> =>
        download("download", `${name}.${format}`, { query: { ...query, format } }).catch((error) => {
          this.#message.textContent = error.message;
        });
      const buttons = view.downloads.map((format) => button(`Download ${FORMAT_NAMES[format]}`, () => save(format)));
      const notes = view.notes.map((note) => element("p", { className: "note" }, note));
      this.#layOut(name, buttons, ...notes, ...this.#contentOf(view));
      this.map.overlay.show(view.geometries ?? []);
      this.map.describeFeature = (id) => view.table && describeRow(view.table, id);
    });
  }

  showProgress(fraction: number | undefined): void {
    if (fraction !== undefined) this.#progress.value = fraction;
  }

  close(): void {
    this.#reading.cancel();
    this.#open = undefined;
    this.host.hidden = true;
    this.map.overlay.show([]);
  }

  #layOut(name: string, buttons: readonly HTMLElement[], ...content: Child[]): void {
    this.#message.textContent = "";
    this.map.overlay.show([]);
    const bar = element(
      "div",
      { className: "bar" },
      element("h3", {}, name),
      ...buttons,
      button("Close", () => this.close()),
    );
    fill(this.host, bar, element("div", { className: "content" }, this.#message, ...content));
    this.host.hidden = false;
  }

  #contentOf({ table, histograms = [], geometries, text }: ResultView): Child[] {
    const { overlay } = this.map;
    const linking: RowActions = {
      point: (row) => overlay.mark(row?.[0] as number | undefined),
      choose: ([id]) => {
        const extent = overlay.extentOf(id as number);
        if (extent) this.map.zoomTo(extent);
      },
    };
    const charts = histograms.map((histogram, band) => histogramChart(histogram, `Band ${band}`));
    return [
      table && sortableTable(table, geometries && linking),
      charts.length > 0 && element("div", { className: "charts" }, ...charts),
      text !== undefined && element("pre", {}, text),
    ];
  }
}
