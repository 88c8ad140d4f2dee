/** In a file of its own, because the joined script of resources/preload.ts cannot hold a dynamic import. */
export function importModule(specifier: string): Promise<unknown> {
  return import(specifier) as Promise<unknown>;
}
