// Compares the built package's exports with the reports in api/. With --update it rewrites them.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { Extractor, ExtractorConfig } = require("@microsoft/api-extractor");
const manifest = require("../package.json");

const root = path.resolve(__dirname, "..");
const update = process.argv.includes("--update");
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "beanwire-api-"));
const entries = Object.entries(manifest.exports).filter(([, file]) => file?.endsWith("/index.js"));

function configFor(name, declarations) {
  const silent = { default: { logLevel: "none" } };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: path.join(root, "package.json"),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarations,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: "es2023", module: "nodenext", strict: true, skipLibCheck: true, types: ["node"] },
          files: [declarations],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: path.join(root, "api"),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      tsdocMetadata: { enabled: false },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        extractorMessageReporting: silent,
        tsdocMessageReporting: silent,
      },
    },
  });
}

for (const [subpath, file] of entries) {
  const name = subpath === "." ? "beanwire" : subpath.slice("./".length);
  const { succeeded } = Extractor.invoke(configFor(name, path.join(root, file.replace(/\.js$/, ".d.ts"))), {
    localBuild: update,
    printApiReportDiff: !update,
    messageCallback(message) {
      if (message.logLevel === "info") message.handled = true;
    },
  });
  if (succeeded) continue;
  console.error(`The exports of ${subpath} differ from api/${name}.api.md. If that is meant, run "npm run api".`);
  process.exitCode = 1;
}

// Compiled contexts import the built-in classes by these names, so the names are kept like any other export.
const groups = fs.readdirSync(path.join(root, "src/runtime")).filter((file) => /^(?!index)[\w-]+\.ts$/.test(file));
const lines = groups.map((file) => {
  const group = path.basename(file, ".ts");
  return `beanwire/runtime/${group}: ${Object.keys(require(path.join(root, "dist/runtime", group)))
    .sort()
    .join(", ")}\n`;
});
const list = path.join(root, "api/runtime-classes.txt");
if (update) fs.writeFileSync(list, lines.join(""));
else if (fs.readFileSync(list, "utf8") !== lines.join("")) {
  console.error(`The built-in classes differ from api/runtime-classes.txt. If that is meant, run "npm run api".`);
  process.exitCode = 1;
}
fs.rmSync(scratch, { recursive: true });
