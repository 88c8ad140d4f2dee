// Inside an ES module bundle our CommonJS has no `require` to load Node's built-ins with, and esbuild's stand-in for it
// throws unless there is a global one. Every entry point imports this first. Outside such a bundle it does nothing.
if (typeof __filename === "undefined" && !("require" in globalThis)) {
  const { createRequire } = process.getBuiltinModule("node:module");
  const entry = process.getBuiltinModule("node:path").resolve(process.argv[1] ?? "bundle.js");
  Object.defineProperty(globalThis, "require", { value: createRequire(entry), configurable: true, writable: true });
}
