import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { graphReportSchema } from "../../src/cli/inspect/schemas";
import { shopProject } from "../inspect/shop";
import { beanwire } from "../support/cli";
import { bean, graphOf, ODD_BEANS, ODD_NAMES, onPath } from "./samples";

const shop = shopProject();
const graph = (...args: string[]) => beanwire(shop, ["graph", ...args]);
const jsonOf = (...beans: string[]) => JSON.parse(graphOf(beans, "json").text);

describe("JSON", () => {
  test("has beans, inner beans, autowired edges and cycles", () => {
    const { status, stdout } = graph("--format", "json");
    const report = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(graphReportSchema.parse(report)).toEqual(report);
    expect(report.nodes.map(({ id }) => id).join(" ")).toBe(
      "dataSource orderRepository stockRepository cards invoices templates mailer mailer#inner1 orders stock controller",
    );
    expect(report.edges).toContainEqual({
      from: "orders",
      to: "cards",
      place: "gateway",
      stage: "inject",
      deferred: false,
      reason: "the primary bean of its type",
      inCycle: false,
    });
    expect(report.cycles).toEqual([["orders", "stock"]]);
  });

  test("marks a broken bean and the bean that it misses, and fails", () => {
    const { status, stderr, text } = graphOf([bean("a", "absent")], "json");
    expect(status).toBe(1);
    expect(stderr).toContain("has 1 error");
    expect(JSON.parse(text).nodes).toMatchObject([{ errors: [{ code: "unknown-bean" }] }, { kind: "missing" }]);
  });

  test("does not call a bean missing that an unknown namespace may define", () => {
    expect(jsonOf("<x:things/>", bean("a", "b")).nodes).toMatchObject([{ errors: [] }, { kind: "unseen" }]);
  });

  test("counts a bean that needs itself as a cycle, but not an edge between cycles or a lookup method", () => {
    const lookup = `<bean id="d" class="x.D"><lookup-method name="next" bean="e"/></bean>`;
    const { cycles, edges } = jsonOf(bean("a", "a", "b"), bean("b", "c"), bean("c", "b"), lookup, bean("e", "d"));
    expect(cycles.toSorted()).toEqual([["a"], ["b", "c"]]);
    expect(edges.filter((edge) => edge.inCycle).map(({ from, to }) => from + to)).toEqual(["aa", "bc", "cb"]);
  });

  test("keeps an inner bean apart from a named bean of the same id", () => {
    const outer = `<bean id="a" class="x.A"><property name="p"><bean id="a" class="x.B"/></property></bean>`;
    expect(new Set(jsonOf(outer, bean("a#inner1")).nodes.map(({ id }) => id)).size).toBe(3);
  });
});

describe("Mermaid", () => {
  test("is the default, and marks cycles and errors", () => {
    const { stdout } = graph("-D", "mail.templates=absent");
    expect(stdout).toMatch(/^flowchart LR\n {2}n0\["dataSource<br>DataSource"\]\n/);
    expect(stdout).toContain('n6["mailer<br>Mailer"]:::error');
    expect(stdout).toContain('n8["orders<br>OrderService"]:::cycle');
    expect(stdout).toContain('n8 ==>|"stock"| n9');
  });

  test("writes names as text", () => {
    const labels = [...graphOf(ODD_BEANS, "mmd").text.matchAll(/^ {2}n\d+\["(.*)<br>Thing"\]$/gm)].map(
      ([, one]) => one,
    );
    expect(labels.join().replace(/#\d+;/g, "")).not.toMatch(/["<>[\]{}|`%$&#:*\\]|__|direction /);
    const decoded = labels.map((label) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(+code)));
    expect(decoded.map((label) => label.replaceAll("\u2060", ""))).toEqual(["root", ...ODD_NAMES]);
  });
});

describe("DOT", () => {
  test("marks cycles", () => {
    expect(graph("--format", "dot").stdout).toContain('n8 -> n9 [label="stock", color="#b45f06", penwidth=2];');
  });

  const dot = onPath("dot");
  (dot ? test : test.skip)("gives Graphviz each name as it is (needs dot on PATH)", () => {
    const input = graphOf([...ODD_BEANS, bean("long".repeat(5000))], "dot").text;
    const { objects } = JSON.parse(execFileSync(dot!, ["-Tjson"], { input, encoding: "utf8" }));
    const drawn = objects.map((node) => node._ldraw_.find(({ op }) => op === "T").text);
    expect(drawn).toEqual(["root", ...ODD_NAMES, `${"long".repeat(75)}…`]);
  });
});

describe("--out", () => {
  test("makes its folder, and --format wins over its extension", () => {
    expect(graph("--out", "a/b.json", "--format", "dot")).toMatchObject({ status: 0, stdout: "" });
    expect(fs.readFileSync(shop.file("a/b.json"), "utf8")).toMatch(/^digraph/);
  });

  test("refuses a bean file, and a name that tells no format", () => {
    expect(graph("--format", "dot", "--out", "beans.xml").status).toBe(2);
    expect(graph("--out", "graph.png").status).toBe(2);
  });

  test("says why it cannot write", () => {
    const { status, stderr } = graph("--out", "shop.ts/graph.dot");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: Cannot write shop.ts/);
  });

  test("keeps the earlier graph when no bean could be read", () => {
    shop.write({ "kept.dot": "earlier" });
    expect(graph("absent.xml", "--out", "kept.dot").status).toBe(1);
    expect(fs.readFileSync(shop.file("kept.dot"), "utf8")).toBe("earlier");
  });
});
