// The text beside the picture.
import type { GraphReport, ReportedPosition, ReportedProblem } from "../../inspect/schemas";
import type { Bean, Connection } from "./beans";
import { button, classes, html, type PageElement } from "./dom";
import { labelOf, markOf } from "./labels";

const LONGEST_LIST = 1000;

type Choose = (bean: Bean) => void;

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

const place = (position: ReportedPosition | undefined): string => (position ? `${position.file}:${position.line}` : "");

function listOf<Item>(items: readonly Item[], show: (item: Item) => PageElement): PageElement[] {
  const rest = items.length - LONGEST_LIST;
  return [...items.slice(0, LONGEST_LIST).map(show), ...(rest > 0 ? [html("small", [`and ${rest} more`])] : [])];
}

function section<Item>(title: string, items: readonly Item[], show: (item: Item) => PageElement): PageElement[] {
  return items.length === 0 ? [] : [html("h3", [title]), ...listOf(items, show)];
}

function beanButton(bean: Bean, choose: Choose, note?: string): PageElement {
  const [title, detail] = labelOf(bean.node);
  const name = bean.node.kind === "inner" && detail ? `${title} (${detail})` : title;
  const children = note ? [name, html("small", [note])] : [name];
  return button(children, () => choose(bean), { class: classes("bean", markOf(bean.node)) });
}

function problemCard({ code, message, position }: ReportedProblem): PageElement {
  return html("div", [message, html("small", [`${code} ${place(position)}`])], { class: "problem" });
}

export function beanList(beans: readonly Bean[], choose: Choose): PageElement[] {
  return listOf(beans, (bean) => beanButton(bean, choose));
}

export function beanDetails(bean: Bean, choose: Choose, isolate: Choose): PageElement[] {
  const { node } = bean;
  const [title, detail] = labelOf(node);
  const facts: [string, string | undefined][] = [
    ["Type", node.type],
    ["Class", node.class],
    ["Scope", node.scope && node.scope + (node.lazyInit ? ", lazy" : "")],
    ["Aliases", node.aliases.join(", ")],
    ["Defined at", place(node.position)],
  ];
  const connection = ({ edge, other }: Connection): PageElement => {
    const notes = [
      `as ${edge.place}`,
      edge.deferred && "at each use",
      edge.inCycle && "in a cycle",
      edge.reason && `autowired: ${edge.reason}`,
    ];
    return beanButton(other, choose, notes.filter(Boolean).join(", "));
  };
  return [
    html("h2", [title]),
    ...(node.scope === undefined ? [html("p", [detail])] : []),
    ...facts.flatMap(([name, value]) => (value ? [html("p", [html("small", [name]), value])] : [])),
    button(["Show only its surroundings"], () => isolate(bean), { id: "isolate" }),
    ...section("Errors", node.errors, problemCard),
    ...section("Needs", bean.needs, connection),
    ...section("Needed by", bean.neededBy, connection),
  ];
}

export function overview(graph: GraphReport, beans: readonly Bean[], choose: Choose): PageElement[] {
  const byId = new Map<string | undefined, Bean>(beans.map((bean) => [bean.node.id, bean]));
  const error = (problem: ReportedProblem): PageElement => {
    const bean = byId.get(problem.bean);
    return html("div", [...(bean ? [beanButton(bean, choose)] : []), problemCard(problem)]);
  };
  const cycle = ([first, ...others]: string[]): PageElement =>
    beanButton(byId.get(first)!, choose, others.length === 0 ? "needs itself" : `and ${count(others.length, "other")}`);
  return [
    html("h2", [`${count(beans.length, "bean")}, ${count(graph.edges.length, "reference")}`]),
    ...(graph.profiles.length > 0 ? [html("p", [`Profiles: ${graph.profiles.join(", ")}`])] : []),
    html("small", [
      "An arrow points to the bean that is needed; a dashed one is depends-on or a look-up at each use. " +
        "Click a bean for its details. Drag to move, scroll to zoom, press / to search.",
    ]),
    ...section("Errors", graph.errors, error),
    ...section("Cycles", graph.cycles, cycle),
  ];
}
