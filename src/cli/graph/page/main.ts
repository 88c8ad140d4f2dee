import type { GraphReport } from "../../inspect/schemas";
import { linkBeans, search, surroundings, type Bean } from "./beans";
import { byId, fill, page } from "./dom";
import { labelOf, markOf } from "./labels";
import { beanDetails, beanList, overview } from "./panels";
import { Scene } from "./scene";
import { Viewport } from "./viewport";

/** A larger graph is only ever shown around one bean. */
const LARGEST_WHOLE = 2000;
const LARGEST_SURROUNDINGS = 50;
const ZOOM_STEP = 1.4;

const graph = JSON.parse(byId("graph").textContent) as GraphReport;
const beans = linkBeans(graph);
const listed = beans
  .filter(({ node }) => node.kind !== "inner")
  .sort((one, other) => one.node.name.localeCompare(other.node.name, "en", { numeric: true }));
const showsWhole = beans.length <= LARGEST_WHOLE;
const searchBox = byId("search");
const viewport = new Viewport(byId("canvas"), byId("scene"), (target) => {
  const number = target.closest(".node")?.getAttribute("data-bean");
  select(number ? beans[Number(number)] : undefined);
});

let whole: Promise<Scene> | undefined;
/** The scene that was asked for last; an earlier one that is ready later is dropped. */
let awaited: Promise<Scene> | undefined;
let scene: Scene | undefined;
let selected: Bean | undefined;
let matches: Bean[] | undefined;

function highlight(): void {
  const isCrowded = (scene?.boxes.size ?? 0) > LARGEST_SURROUNDINGS;
  byId("scene").classList.toggle("dimmed", selected ? isCrowded : matches !== undefined);
  scene?.highlight(selected, new Set(matches?.map(({ number }) => number)));
}

function select(bean: Bean | undefined): void {
  selected = bean;
  fill(byId("details"), bean ? beanDetails(bean, goTo, isolate) : overview(graph, beans, goTo));
  highlight();
}

function reveal({ number, needs, neededBy }: Bean, { boxes }: Scene): void {
  const neighbours = new Set([...needs, ...neededBy].flatMap(({ other }) => boxes.get(other.number) ?? []));
  viewport.reveal(boxes.get(number)!, [...neighbours]);
}

function goTo(bean: Bean): void {
  select(bean);
  if (scene?.boxes.has(bean.number) && showsWhole) reveal(bean, scene);
  else isolate(bean);
}

async function show(coming: Promise<Scene>, caption = ""): Promise<void> {
  awaited = coming;
  byId("canvas").setAttribute("aria-busy", "true");
  byId("notice").textContent = "Laying out…";
  const ready = await coming;
  if (awaited !== coming) return;
  scene = ready;
  scene.showIn(byId("scene"));
  if (selected && coming === whole) reveal(selected, scene);
  else viewport.open(scene.drawing);
  highlight();
  byId("show-all").hidden = !showsWhole || coming === whole;
  byId("notice").textContent = [
    caption,
    scene.hasColumns && "Beans that do not fit in layers stand in columns.",
    scene.hidesArrows && "Some arrows show only when you select their bean.",
  ]
    .filter(Boolean)
    .join(" ");
  byId("canvas").setAttribute("aria-busy", "false");
}

function showWhole(): void {
  whole ??= Scene.of(beans);
  void show(whole);
}

function isolate(centre: Bean): void {
  const around = surroundings(centre, LARGEST_SURROUNDINGS);
  const what = `${around.complete ? "The beans" : `${around.beans.length - 1} of the beans`} within two steps`;
  const why = showsWhole ? "" : ` All ${beans.length} are too many to draw: search for another.`;
  void show(Scene.of(around.beans), `${what} of ${labelOf(centre.node)[0]}.${why}`);
}

function runSearch(): void {
  matches = searchBox.value.trim() === "" ? undefined : search(beans, searchBox.value);
  byId("count").textContent = matches ? `${matches.length} of ${beans.length} found` : "";
  fill(byId("list"), beanList(matches ?? listed, goTo));
  select(undefined);
}

searchBox.addEventListener("input", runSearch);
searchBox.addEventListener("keydown", ({ key }) => {
  if (key === "Enter" && matches?.[0]) goTo(matches[0]);
});
page.addEventListener("keydown", (event) => {
  if (event.key === "Escape") select(undefined);
  if (event.key !== "/" || event.target === searchBox) return;
  event.preventDefault();
  searchBox.focus();
});
byId("zoom-in").addEventListener("click", () => viewport.zoom(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => viewport.zoom(1 / ZOOM_STEP));
byId("fit").addEventListener("click", () => scene && viewport.fit(scene.drawing));
byId("show-all").addEventListener("click", showWhole);

runSearch();
if (showsWhole) showWhole();
else isolate(beans.find(({ node }) => markOf(node) === "error") ?? beans[0]!);
