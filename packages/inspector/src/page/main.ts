import type { GraphView, NodeDetail, Status } from "../messages.js";
import { byId } from "./dom.js";
import { showEngine } from "./engine-bar.js";
import { GraphPanel } from "./graph.js";
import { MapPanel } from "./map.js";
import { NodePanel } from "./node-panel.js";
import { ResultPanel } from "./result-panel.js";
import { ask, download, Latest } from "./server.js";

const POLL_MILLISECONDS = 500;

let graph: GraphView | undefined;
let selectedId: number | undefined;
let selected: NodeDetail | undefined;

function report(message: string): void {
  byId("trouble").textContent = message;
}

const selecting = new Latest(report);
const graphPanel = new GraphPanel(byId("graph"), select);
const map = new MapPanel();
const resultPanel = new ResultPanel(byId("result"), map);
const nodePanel = new NodePanel(byId("node"), {
  edit: async (node, texts) => showGraph(await ask("parameters", { query: { node }, body: texts })),
  read: (result) =>
    selecting.run(async (signal) => {
      if (!selected) return;
      await resultPanel.read(selected, result);
      await showReadiness(selected.id, signal);
    }),
});

async function showReadiness(node: number, signal: AbortSignal): Promise<void> {
  nodePanel.showAbout(await ask("node", { query: { node }, signal }));
}

function select(node: number): void {
  selectedId = node;
  selected = undefined;
  graphPanel.select(node);
  void selecting.run(async (signal) => {
    selected = await ask<NodeDetail>("node", { query: { node }, signal });
    nodePanel.show(selected);
    map.show(selected);
    await resultPanel.follow(selected);
    await showReadiness(node, signal);
  });
}

function showGraph(next: GraphView): void {
  byId<HTMLButtonElement>("undo").disabled = !next.canUndo;
  byId<HTMLButtonElement>("redo").disabled = !next.canRedo;
  if (graph && next.version <= graph.version) return;
  graph = next;
  report("");
  byId("title").textContent = next.title;
  document.title = `${next.title} – rastergraph`;
  graphPanel.show(next);
  select((next.nodes.find(({ id }) => id === selectedId) ?? next.nodes[0]).id);
}

/** Also notices the edits that code makes. It ends when the server does. */
async function followStatus(): Promise<never> {
  showGraph(await ask("graph"));
  for (;;) {
    const status = await ask<Status>("status");
    if (status.version !== graph?.version) showGraph(await ask("graph"));
    graphPanel.showTimes(status.times);
    resultPanel.showProgress(status.progress);
    showEngine(byId("engine"), status);
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

const reportError = ({ message }: Error): void => report(message);
for (const move of ["undo", "redo"]) {
  byId(move).onclick = () => ask<GraphView>(move, { body: {} }).then(showGraph, reportError);
}
byId("save").onclick = () => download("pipeline", `${graph?.title.replace(/\.\w+$/, "")}.json`).catch(reportError);
followStatus().catch(reportError);
