import { Graph, layout } from "@dagrejs/dagre";
import type { GraphView, NodeCard, NodeTime, Status } from "../messages.js";
import { element, fill, svg } from "./dom.js";
import { formatTime } from "./format.js";

const CARD = { width: 148, height: 58 };
const LABEL = { characterWidth: 6, height: 14 };

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Leaves and arrives vertically at each point. */
function curveThrough([start, ...rest]: readonly Point[]): string {
  const bends = rest.map(({ x, y }, index) => {
    const before = index === 0 ? start : rest[index - 1];
    const middle = (before.y + y) / 2;
    return `C${before.x},${middle} ${x},${middle} ${x},${y}`;
  });
  return `M${start.x},${start.y}${bends.join("")}`;
}

/** An input is named only where a node has several. */
function arrange(nodes: readonly NodeCard[]): Graph {
  const graph = new Graph({ multigraph: true }).setGraph({ nodesep: 14, ranksep: 26, marginx: 12, marginy: 4 });
  for (const { id } of nodes) graph.setNode(String(id), { ...CARD });
  for (const { id, inputs } of nodes) {
    for (const { from, name, isProperty } of inputs) {
      const size = inputs.length > 1 && { width: name.length * LABEL.characterWidth, height: LABEL.height };
      graph.setEdge(String(from), String(id), { ...size, labelpos: "c", isProperty }, name);
    }
  }
  layout(graph);
  return graph;
}

function drawEdges(graph: Graph): SVGElement[] {
  return graph.edges().flatMap((key) => {
    const { points, x, y, width, isProperty } = graph.edge(key);
    const [from, to] = [graph.node(key.v), graph.node(key.w)];
    const onSide = (card: Point, near: Point, side: number): Point => ({
      x: card.x + Math.max(-CARD.width / 3, Math.min(CARD.width / 3, (near.x - card.x) / 2)),
      y: card.y + (side * CARD.height) / 2,
    });
    const between: Point[] = points.slice(1, -1);
    const end = onSide(to, between[between.length - 1], -1);
    const course = curveThrough([onSide(from, between[0], 1), ...between, end]);
    return [
      svg("path", { d: course, class: isProperty ? "edge property" : "edge" }),
      svg("path", { d: `M${end.x},${end.y}l-3.5,-6h7z`, class: "arrow" }),
      ...(width ? [svg("text", { x, y }, key.name)] : []),
    ];
  });
}

function describeTime(time: NodeTime | undefined, labelOf: (id: number) => string): string {
  const { milliseconds = 0, fusedInto, propertyMilliseconds } = time ?? {};
  if (fusedInto !== undefined) return `fused into ${labelOf(fusedInto)}`;
  const parts = [
    milliseconds > 0 && formatTime(milliseconds),
    propertyMilliseconds !== undefined && `properties ${formatTime(propertyMilliseconds)}`,
  ];
  return parts.filter((part) => part).join(", ");
}

/** The nodes as cards, sources at the top. */
export class GraphPanel {
  readonly #cards = new Map<number, { label: string; card: HTMLElement; time: HTMLElement; bar: HTMLElement }>();

  constructor(
    private readonly host: HTMLElement,
    private readonly onSelect: (id: number) => void,
  ) {}

  show({ nodes, omitted }: GraphView): void {
    const graph = arrange(nodes);
    this.#cards.clear();
    const cards = nodes.toReversed().map(({ id, label, caption }) => {
      const [time, bar] = [element("small", { className: "time" }), element("i")];
      const properties = { type: "button", className: "card", title: `${label}\n${caption}` } as const;
      const card = element("button", properties, element("b", {}, label), element("small", {}, caption), time, bar);
      card.onclick = () => this.onSelect(id);
      const { x, y } = graph.node(String(id));
      const box = { left: x - CARD.width / 2, top: y - CARD.height / 2, ...CARD };
      for (const [name, pixels] of Object.entries(box)) card.style.setProperty(name, `${pixels}px`);
      this.#cards.set(id, { label, card, time, bar });
      return card;
    });
    const { width, height } = graph.graph();
    fill(
      this.host,
      omitted > 0 && element("p", { className: "note" }, `${omitted} more nodes lie upstream.`),
      element(
        "div",
        { className: "sheet" },
        svg("svg", { width, height, "aria-hidden": "true" }, ...drawEdges(graph)),
        ...cards,
      ),
    );
  }

  select(selected: number): void {
    for (const [id, { card }] of this.#cards) card.ariaPressed = String(id === selected);
    this.#cards.get(selected)?.card.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** A bar under each card shows its share of the slowest one's time. */
  showTimes(times: Status["times"]): void {
    const longest = Math.max(1, ...Object.values(times).map(({ milliseconds }) => milliseconds));
    for (const [id, { time, bar }] of this.#cards) {
      time.textContent = describeTime(times[id], (other) => this.#cards.get(other)?.label ?? "");
      bar.style.width = `${(100 * (times[id]?.milliseconds ?? 0)) / longest}%`;
    }
  }
}
