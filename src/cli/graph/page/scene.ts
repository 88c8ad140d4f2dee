// The picture of a set of beans.
import type { GraphEdge } from "../../inspect/schemas";
import type { Box, Drawing, Link, Point } from "./arrange";
import type { Bean } from "./beans";
import { classes, fill, measure, svg, type PageElement } from "./dom";
import { labelOf, markOf } from "./labels";
import { layOut } from "./layout";

const BOX_HEIGHT = 40;
const PADDING = 10;
const LONGEST_LABEL = 36;
/** In a picture of more beans than this, the arrows to a bean that very many need would bury all the others. */
const CROWDED = 60;
const MOST_ARROWS_IN = 12;
/** Past this many, arrows that the layout did not route show only on selection. */
const MOST_DIRECT_ARROWS = 1500;

/** All the edges from one bean to another. */
interface Arrow extends Link {
  readonly edges: GraphEdge[];
  /** It leads to a bean that very many need. */
  readonly shared: boolean;
}

function arrowsAmong(beans: readonly Bean[], isShared: (bean: Bean) => boolean): Arrow[] {
  const shown = new Set(beans);
  return beans.flatMap((bean) => {
    const arrows = new Map<Bean, Arrow>();
    for (const { edge, other } of bean.needs.filter(({ other }) => shown.has(other))) {
      const shared = isShared(other) && !edge.inCycle;
      if (!arrows.has(other)) arrows.set(other, { from: bean.number, to: other.number, edges: [], shared });
      arrows.get(other)!.edges.push(edge);
    }
    return [...arrows.values()];
  });
}

function clipped(text: string): string {
  const characters = [...text];
  const half = LONGEST_LABEL / 2;
  if (characters.length <= LONGEST_LABEL) return text;
  return `${characters.slice(0, half).join("")}…${characters.slice(1 - half).join("")}`;
}

function linesOf({ node, neededBy }: Bean, shared: boolean): [string, string] {
  const [title, detail] = labelOf(node);
  const sign = markOf(node) === "error" ? "! " : node.inCycle ? "↻ " : "";
  const notes = [clipped(detail), shared && `${neededBy.length} uses`];
  return [sign + clipped(title), notes.filter(Boolean).join(" · ")];
}

const pair = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** From the side of one box to the side of the other, level at each point on the way. */
function pathBetween(from: Box, to: Box, via: readonly Point[]): string {
  const right = from.x + from.width / 2;
  if (from === to) return `M${right} ${from.y - 10}c26 -12 26 32 0 20`;
  // Boxes of one column are joined around their right sides.
  if (via.length === 0 && Math.abs(from.x - to.x) < (from.width + to.width) / 2) {
    const end = { x: to.x + to.width / 2, y: to.y };
    const bulge = Math.max(right, end.x) + 28;
    return `M${right} ${from.y}C${bulge} ${from.y} ${bulge} ${to.y} ${pair(end)}`;
  }
  const side = to.x > from.x ? 1 : -1;
  // An arrow that points back runs a little lower, so that it does not lie on the one that points forth.
  const drop = side > 0 ? 0 : 10;
  let last = { x: from.x + (side * from.width) / 2, y: from.y + drop };
  let path = `M${pair(last)}`;
  for (const stop of [...via, { x: to.x - (side * to.width) / 2, y: to.y }]) {
    if (Math.abs(stop.x - last.x) < 1) continue;
    const point = { x: stop.x, y: stop.y + drop };
    const x = (last.x + point.x) / 2;
    path += `C${pair({ x, y: last.y })} ${pair({ x, y: point.y })} ${pair(point)}`;
    last = point;
  }
  return path;
}

function drawBean(bean: Bean, { x, y, width, height }: Box, [title, detail]: [string, string]): PageElement {
  const { node, number } = bean;
  const transform = `translate(${pair({ x: x - width / 2, y: y - height / 2 })})`;
  return svg("g", { class: classes("node", node.kind, markOf(node)), transform, "data-bean": number }, [
    svg("title", {}, [node.name]),
    svg("rect", { width, height, rx: 6 }),
    svg("text", { x: PADDING, y: detail ? 17 : 24 }, [title]),
    svg("text", { x: PADDING, y: 32, class: "detail" }, [detail]),
  ]);
}

function drawArrow({ edges, shared }: Arrow, path: string, direct: boolean, hidden: boolean): PageElement {
  const inCycle = edges.some((edge) => edge.inCycle);
  const loose = edges.every(({ deferred, stage }) => deferred || stage === "depends-on");
  const kinds = classes(
    "edge",
    inCycle && "cycle",
    loose && "loose",
    direct && "direct",
    (shared || hidden) && "shared",
  );
  return svg("path", { class: kinds, d: path }, [svg("title", {}, [edges.map(({ place }) => place).join(", ")])]);
}

export class Scene {
  readonly boxes: ReadonlyMap<number, Box>;
  /** Whether some arrows show only when a bean at their end is selected. */
  readonly hidesArrows: boolean;
  /** Whether some arrows were not routed, because their beans stand in plain columns. */
  readonly hasColumns: boolean;
  readonly #nodes = new Map<number, PageElement>();
  readonly #arrows = new Map<Arrow, PageElement>();

  static async of(beans: readonly Bean[]): Promise<Scene> {
    const isShared = (bean: Bean): boolean => beans.length > CROWDED && bean.neededBy.length > MOST_ARROWS_IN;
    const lines = new Map(beans.map((bean) => [bean, linesOf(bean, isShared(bean))]));
    const boxes = [...lines].map(([{ number }, [title, detail]]): Box => {
      const width = Math.max(measure(title, "600 13px system-ui"), measure(detail, "11px system-ui"));
      return { id: number, x: 0, y: 0, width: Math.ceil(width) + 2 * PADDING, height: BOX_HEIGHT };
    });
    const arrows = arrowsAmong(beans, isShared);
    const links = arrows.filter(({ from, to, shared }) => from !== to && !shared).map(({ from, to }) => ({ from, to }));
    return new Scene(await layOut({ boxes, links }), lines, arrows);
  }

  private constructor(
    readonly drawing: Drawing,
    lines: ReadonlyMap<Bean, [string, string]>,
    arrows: readonly Arrow[],
  ) {
    this.boxes = new Map(drawing.boxes.map((box) => [box.id, box]));
    const routes = new Map(drawing.routes.map(({ from, to, points }) => [`${from} ${to}`, points]));
    const unrouted = arrows.filter(({ from, to, shared }) => from !== to && !shared).length - routes.size;
    const tooMany = unrouted > MOST_DIRECT_ARROWS;
    this.hasColumns = unrouted > 0;
    this.hidesArrows = tooMany || arrows.some(({ shared }) => shared);
    for (const arrow of arrows) {
      const via = routes.get(`${arrow.from} ${arrow.to}`);
      const path = pathBetween(this.boxes.get(arrow.from)!, this.boxes.get(arrow.to)!, via ?? []);
      this.#arrows.set(arrow, drawArrow(arrow, path, !via, !via && tooMany));
    }
    for (const [bean, text] of lines) this.#nodes.set(bean.number, drawBean(bean, this.boxes.get(bean.number)!, text));
  }

  showIn(parent: PageElement): void {
    fill(parent, [...this.#arrows.values(), ...this.#nodes.values()]);
  }

  /** Lights up the selected bean with its neighbours, and the beans that a search found. */
  highlight(selected: Bean | undefined, matches: ReadonlySet<number>): void {
    const lit = new Set([...matches, selected?.number]);
    for (const [{ from, to }, element] of this.#arrows) {
      const touches = from === selected?.number || to === selected?.number;
      element.classList.toggle("lit", touches);
      if (touches) lit.add(from).add(to);
    }
    for (const [number, element] of this.#nodes) {
      element.classList.toggle("lit", lit.has(number));
      element.classList.toggle("match", matches.has(number));
      element.classList.toggle("selected", number === selected?.number);
    }
  }
}
