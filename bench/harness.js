const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const REPOSITORY = path.resolve(__dirname, "..");
const workspace = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "beanwire-bench-")));
process.on("exit", () => fs.rmSync(workspace, { recursive: true, force: true }));
fs.mkdirSync(path.join(workspace, "node_modules/@types"), { recursive: true });
fs.symlinkSync(REPOSITORY, path.join(workspace, "node_modules/beanwire"), "junction");
fs.symlinkSync(
  path.join(REPOSITORY, "node_modules/@types/node"),
  path.join(workspace, "node_modules/@types/node"),
  "junction",
);

exports.BIN = path.join(REPOSITORY, "bin/beanwire.js");
exports.TSC = path.join(REPOSITORY, "node_modules/typescript/bin/tsc");

/** Writes files into a folder of the workspace, and gives its path. */
exports.project = (name, files) => {
  const root = path.join(workspace, name);
  for (const [file, content] of Object.entries({ "package.json": {}, ...files })) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), typeof content === "string" ? content : JSON.stringify(content));
  }
  return root;
};

/** Runs a process to its end. Gives its wall time in `ms`, and whatever JSON it printed last. */
exports.execute = (cwd, args, { command = process.execPath, cache = path.join(workspace, "cache") } = {}) => {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, BEANWIRE_CACHE_DIR: cache },
  });
  const ms = performance.now() - began;
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  const last = stdout.trimEnd().split("\n").at(-1);
  return { ms, ...(last.startsWith("{") ? JSON.parse(last) : {}) };
};

/** Runs the entrants in turn, round after round, so that a slow spell of the machine hits them alike. */
exports.alternate = (title, rounds, entrants) => {
  const samples = new Map(Object.keys(entrants).map((name) => [name, []]));
  for (let round = 1; round <= rounds; round++) {
    for (const [name, run] of Object.entries(entrants)) {
      if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${title}: round ${round} of ${rounds}, ${name}`);
      samples.get(name).push(run());
    }
  }
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  return samples;
};

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];
const figure = (value) => (value < 100 ? value.toFixed(1) : Math.round(value).toLocaleString("en"));

exports.median = (samples, key) =>
  quantile(
    samples.map((sample) => sample[key]),
    0.5,
  );

/** The median, and the range of the middle half. */
exports.summary = (samples, key, unit) => {
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) =>
    figure(
      quantile(
        samples.map((sample) => sample[key]),
        share,
      ),
    ),
  );
  return `${middle} ${unit} (${low}–${high})`;
};

exports.memory = (samples) => `${Math.round(exports.median(samples, "kib") / 1024)} MiB`;

exports.ratio = (value, base) => `${(value / base).toFixed(2)}×`;

exports.printTable = (title, head, rows) => {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(head), line(head.map(() => "---")), ...rows.map(line)].join("\n"));
};
