// Joins the built modules that every start needs into dist/preload.cjs. src/resources/preload.ts says why.
const fs = require("node:fs");
const path = require("node:path");

const dist = path.resolve(__dirname, "../dist");
const nameOf = (file) => path.relative(dist, file).replaceAll(path.sep, "/");

const { XML_MODULES, COMPILED_MODULES } = require(path.join(dist, "resources/preload.js"));
const loadedByPreload = new Set(Object.keys(require.cache));
for (const name of [...XML_MODULES, ...COMPILED_MODULES]) require(path.join(dist, name));

const sources = new Map(
  Object.keys(require.cache)
    .filter((file) => file.startsWith(dist + path.sep) && !loadedByPreload.has(file))
    .sort()
    .map((file) => [nameOf(file), fs.readFileSync(file, "utf8")])
    // These need Node's own loader behind them.
    .filter(([, source]) => !/(await|return|=) import\(|\brequire\.(?!main|cache)\w/.test(source)),
);

const entries = [...sources].map(([name, source]) => {
  const imports = [...source.matchAll(/\brequire\("(\.[^"]*)"\)/g)]
    .map(([, id]) => [id, `${path.posix.join(path.posix.dirname(name), id)}.js`])
    .filter(([, target]) => sources.has(target));
  const body = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  return `${JSON.stringify(name)}: [${body}, ${JSON.stringify(Object.fromEntries(imports))}]`;
});

// V8 keeps a script in half the memory where every character fits a byte.
const script = `({\n${entries.join(",\n")}\n})`.replace(
  /[^\0-\x7f]/g,
  (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
fs.writeFileSync(path.join(dist, "preload.cjs"), script);
