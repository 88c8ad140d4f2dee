import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition } from "../errors/position";
import { didYouMean } from "../errors/suggest";

/** A named set of properties. A value that is not text is turned into text; null and undefined mean "not here". */
export interface PropertySource {
  readonly name: string;
  getProperty(key: string): string | number | boolean | null | undefined;
  /** Lets an error suggest a key. */
  keys?(): Iterable<string>;
  positionOf?(key: string): SourcePosition | undefined;
}

/** @internal */
export interface FoundProperty {
  readonly value: string;
  readonly source: PropertySource;
}

/** @internal The value in the first source that has the key, with its placeholders as written. */
export function findProperty(sources: Iterable<PropertySource>, key: string): FoundProperty | undefined {
  for (const source of sources) {
    const value = source.getProperty(key);
    if (value !== undefined && value !== null) return { value: String(value), source };
  }
  return undefined;
}

/** Property sources in the order in which they are searched. Adding one takes out any other of its name. */
export class MutablePropertySources implements Iterable<PropertySource> {
  #sources: readonly PropertySource[] = [];

  [Symbol.iterator](): Iterator<PropertySource> {
    return this.#sources[Symbol.iterator]();
  }

  get(name: string): PropertySource | undefined {
    return this.#sources.find((source) => source.name === name);
  }

  contains(name: string): boolean {
    return this.get(name) !== undefined;
  }

  addFirst(source: PropertySource): void {
    this.#sources = [source, ...this.#without(source.name)];
  }

  addLast(source: PropertySource): void {
    this.#sources = [...this.#without(source.name), source];
  }

  addBefore(name: string, source: PropertySource): void {
    this.#substitute(name, source, (other) => [source, other]);
  }

  addAfter(name: string, source: PropertySource): void {
    this.#substitute(name, source, (other) => [other, source]);
  }

  replace(name: string, source: PropertySource): void {
    this.#substitute(name, source, () => [source]);
  }

  remove(name: string): PropertySource | undefined {
    const removed = this.get(name);
    this.#sources = this.#without(name);
    return removed;
  }

  #without(name: string): PropertySource[] {
    return this.#sources.filter((source) => source.name !== name);
  }

  #substitute(name: string, added: PropertySource, inItsPlace: (other: PropertySource) => PropertySource[]): void {
    if (!this.contains(name)) {
      const names = this.#sources.map((source) => source.name);
      const message = `No property source is named "${name}".${didYouMean(name, names)}`;
      throw exceptionFor({ code: "invalid-options", message });
    }
    this.#sources = this.#sources.flatMap((source) => {
      if (source.name === added.name) return name === added.name ? [added] : [];
      return source.name === name ? inItsPlace(source) : [source];
    });
  }
}
