import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { loadConfig } from "./config";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "beanwire-config-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));

test.each([
  ['{\n  "maxWarnings": NaN\n}', "2:18 This is not JSON"],
  ['{\n  "profiles": ["a", b]\n}', "2:21 This is not JSON"],
  ['{\n  "maxWarnings": 1,\n}', "3:1 This is not JSON"],
  ['{\n  "allowBeanDefinitionOverriding": truth\n}', "2:39 This is not JSON"],
  ["{}\n\n}", "3:1 This is not JSON"],
  ['{\n  "maxWarnings": 1\n', "3:1 This is not JSON"],
  [Buffer.from('{\n  "profiles": ["é"]\n}', "latin1"), "2:17 The bytes here cannot be read as text"],
  ['{\n  "properties": { "a": null }\n}', '2:19 "properties.a": Expected a text, a number or a boolean.'],
])("the mistake in config %# is placed", (content, message) => {
  const file = path.join(folder, "beanwire.config.json");
  fs.writeFileSync(file, content);
  expect(() => loadConfig(file)).toThrow(`beanwire.config.json:${message}`);
});
