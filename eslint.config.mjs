import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import tseslint from "typescript-eslint";

/** A folder of src/ imports only from the folders before it. */
const LAYERS = [
  "errors",
  "resources",
  "environment",
  "definitions",
  "xml",
  "types",
  "expression",
  "wiring",
  "factory",
  "helpers",
  "context",
  "web",
  "decorators",
  "aop",
  "sql",
  "runtime",
  "validate",
  "compile",
  "testing",
  "cli",
];

function layerRule(layer, index) {
  const later = `^(\\.\\.\\x2F)+(${[...LAYERS.slice(index + 1), "index"].join("|")})(\\x2F|$)`;
  const message = `src/${layer} may import only from the folders listed before it in eslint.config.mjs.`;
  return {
    files: [`src/${layer}/**/*.ts`],
    ignores: ["**/*.test.ts"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: later, message }] }],
      "no-restricted-syntax": [
        "error",
        { selector: `CallExpression[callee.name="require"] > Literal[value=/${later}/]`, message },
        { selector: `ImportExpression > Literal[value=/${later}/]`, message },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ["**/dist", "**/node_modules", "coverage", "fixtures/conformance"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      // Heavy modules are required where they are first needed.
      "@typescript-eslint/no-require-imports": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "no-undef": "off",
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["**/*.test.ts"],
    rules: {
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["**/*.test.ts"],
    plugins: { "import-x": importX },
    settings: {
      // Without these the rule follows no import to a .ts file, and so finds nothing.
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"] })],
    },
    rules: {
      // It passes over `import type` and a lazy `require`, neither of which runs when a module loads.
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-self-import": "error",
    },
  },
  {
    files: ["**/*.test.ts", "test/**", "fixtures/**"],
    rules: { "@typescript-eslint/no-explicit-any": "off", "@typescript-eslint/no-empty-object-type": "off" },
  },
  LAYERS.map(layerRule),
);
