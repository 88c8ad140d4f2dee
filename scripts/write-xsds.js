// Writes schemas/*.xsd and schemas/catalog.xml. Run it after `npm run build`.
const { writeFileSync } = require("node:fs");
const path = require("node:path");
const { schemaFiles } = require("../dist/xml/xsd-writer");

for (const [name, text] of schemaFiles()) writeFileSync(path.join(__dirname, "..", "schemas", name), text);
