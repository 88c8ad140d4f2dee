// One file that works offline. The modules of ./page run in the browser, and are copied in as they were compiled.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { GraphReport } from "../inspect/schemas";
import { STYLES } from "./styles";

const DAGRE = "@dagrejs/dagre";

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Its build for browsers, which holds its own dependency and declares the variable `dagre`. */
function dagreSource(): string {
  const root = path.dirname(require.resolve(`${DAGRE}/package.json`));
  const licence = readFileSync(path.join(root, "LICENSE"), "utf8");
  const bundle = readFileSync(path.join(root, "dist", "dagre.min.js"), "utf8");
  return `/* dagre\n${licence}*/\n${bundle.replace(/^\/\/# sourceMappingURL=.*$/m, "")}\nmodule.exports = dagre;`;
}

/** The page runs this script, and then runs it again in a worker, which does the layout. */
function pageScript(): string {
  const folder = path.join(__dirname, "page");
  const sources = readdirSync(folder)
    .filter((file) => file.endsWith(".js"))
    .sort()
    .map((file) => [`./${path.basename(file, ".js")}`, readFileSync(path.join(folder, file), "utf8")]);
  const modules = [...sources, [DAGRE, dagreSource()]].map(
    ([name, source]) => `${JSON.stringify(name)}(module, exports, require) {\n${source}\n}`,
  );
  const script = `(() => {
const modules = {\n${modules.join(",\n")}\n};
const loaded = {};
function load(name) {
  if (!loaded[name]) modules[name]((loaded[name] = { exports: {} }), loaded[name].exports, load);
  return loaded[name].exports;
}
load(typeof document === "undefined" ? "./worker" : "./main");
})();`;
  // The browser would do this before it checks the script's hash.
  return script.replace(/\r\n?/g, "\n");
}

export function toHtml(graph: GraphReport, title: string): string {
  const script = pageScript();
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; worker-src blob:`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · beanwire</title>
<style>${STYLES}</style>
</head>
<body>
<nav>
  <h1>${escapeHtml(title)}</h1>
  <input id="search" type="search" placeholder="Search names and types" aria-label="Search beans" autocomplete="off">
  <p id="count" role="status"></p>
  <div id="list"></div>
</nav>
<main>
  <svg id="canvas" role="img" aria-label="The graph of beans">
    <defs>${["plain", "cycle", "lit"].map(arrowHead).join("")}</defs>
    <g id="scene"></g>
  </svg>
  <div id="tools">
    <button id="show-all" hidden>Whole graph</button>
    <button id="zoom-out" aria-label="Zoom out">−</button>
    <button id="zoom-in" aria-label="Zoom in">+</button>
    <button id="fit">Fit</button>
  </div>
  <p id="notice" role="status"></p>
  <noscript>This page needs JavaScript.</noscript>
</main>
<aside id="details"></aside>
<script id="graph" type="application/json">${JSON.stringify(graph).replaceAll("<", "\\u003c")}</script>
<script id="code">${script}</script>
</body>
</html>
`;
}

function arrowHead(kind: string): string {
  const geometry = `viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse"`;
  return `<marker id="arrow-${kind}" ${geometry} orient="auto"><path d="M0 0L8 4L0 8z"/></marker>`;
}
