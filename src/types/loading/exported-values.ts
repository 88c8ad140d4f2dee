// Picks an export out of what `require` or `import` gave, which differ in how they show a CommonJS module.

function has(holder: unknown, name: string): holder is Record<string, unknown> {
  return holder === Object(holder) && name in (holder as object);
}

function isEsModule(module: unknown): boolean {
  return has(module, "__esModule") || Object.prototype.toString.call(module) === "[object Module]";
}

/** The default export, or else the module itself; with `member`, whichever of them has it. */
export function mainExport(module: unknown, member?: string): unknown {
  const layers = [module];
  // An imported CommonJS module is the default export of its namespace, and may have a default export in turn.
  while (layers.length < 3 && isEsModule(layers[0]) && has(layers[0], "default")) layers.unshift(layers[0].default);
  return (member === undefined ? undefined : layers.find((layer) => has(layer, member))) ?? layers[0];
}

/** In a box, since an export may be there and be undefined. Dots lead to a nested name. */
export function namedExport(module: unknown, exportName: string): { readonly value: unknown } | undefined {
  if (exportName === "default") return { value: mainExport(module) };
  const names = exportName.split(".");
  let value = has(module, names[0]!) ? module : mainExport(module, names[0]);
  for (const name of names) {
    if (!has(value, name)) return undefined;
    value = value[name];
  }
  return { value };
}
