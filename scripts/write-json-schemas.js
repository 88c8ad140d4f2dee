// Writes schemas/*.json. Run it after `npm run build`.
const { writeFileSync } = require("node:fs");
const path = require("node:path");
const { jsonSchemaFiles } = require("../dist/cli/json-schemas");

for (const [name, text] of jsonSchemaFiles()) writeFileSync(path.join(__dirname, "..", "schemas", name), text);
