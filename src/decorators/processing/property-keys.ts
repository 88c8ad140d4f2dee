// Properties by relaxed names: `maxSize` is also max-size and max_size, and MAX_SIZE or MAXSIZE among variables.
import type { PropertySource } from "../../environment/property-sources";

export interface KeyMatch {
  readonly source: PropertySource;
  /** As the source spells it. */
  readonly key: string;
  /** What follows the part that has been matched, with its separator. */
  readonly rest: string;
}

const VARIABLE = /^[A-Z\d_]+$/;

function wordsOf(name: string): string[] {
  return name.split(/[-_]|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u).filter(Boolean);
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

export function isVariable({ key }: KeyMatch): boolean {
  return VARIABLE.test(key);
}

/** The keys that lie at or below one path, in the order of their sources. */
export class PropertyKeys {
  private constructor(readonly matches: readonly KeyMatch[]) {}

  static under(sources: Iterable<PropertySource>, prefix: string): PropertyKeys {
    const all = [...sources].flatMap((source) =>
      // A source that cannot list its keys is asked for the prefix alone.
      Array.from(source.keys?.() ?? (source.getProperty(prefix) === undefined ? [] : [prefix]), (key) => {
        return { source, key, rest: (VARIABLE.test(key) ? "_" : ".") + key };
      }),
    );
    return prefix
      .split(".")
      .filter(Boolean)
      .reduce((keys, name) => keys.child(name), new PropertyKeys(all));
  }

  get isEmpty(): boolean {
    return this.matches.length === 0;
  }

  /** The key that is the path itself. */
  get exact(): KeyMatch | undefined {
    return this.matches.find(({ rest }) => rest === "");
  }

  child(name: string): PropertyKeys {
    const words = wordsOf(name).map(escaped).join("[-_]?");
    return this.#below(new RegExp(`^\\.${words}(?=$|[.[])`, "i"), new RegExp(`^_${words}(?=$|_)`, "i"));
  }

  /** A list is taken whole from the first source that has any of it. Empty where that gives it as one text. */
  items(): PropertyKeys[] {
    const first = this.matches[0]?.source;
    const own = new PropertyKeys(this.matches.filter(({ source }) => source === first));
    const indexes = own.matches.flatMap(({ rest }) => /^(?:\[(\d+)\]|[._](\d+)(?=$|[._[]))/.exec(rest)?.slice(1) ?? []);
    return [...new Set(indexes.filter(Boolean))]
      .sort((a, b) => Number(a) - Number(b))
      .map((index) =>
        own.#below(new RegExp(`^(\\[${index}\\]|\\.${index})(?=$|[.[])`), new RegExp(`^_${index}(?=$|_)`)),
      );
  }

  /** The entries of a map. With `whole`, a key is all the rest, dots included; otherwise only its next part. */
  entries(whole: boolean): Map<string, PropertyKeys> {
    const groups = new Map<string, KeyMatch[]>();
    for (const match of this.matches) {
      const part = isVariable(match) ? (whole ? /^_(.+)/ : /^_([^_]+)/) : whole ? /^\.(.+)/ : /^\.([^.[]+)/;
      const [taken, written] = /^\.?\[([^\]]*)\]/.exec(match.rest) ?? part.exec(match.rest) ?? [];
      if (taken === undefined) continue;
      const name = isVariable(match) ? written!.toLowerCase().replaceAll("_", ".") : written!;
      if (!groups.has(name)) groups.set(name, []);
      groups.get(name)!.push({ ...match, rest: match.rest.slice(taken.length) });
    }
    return new Map(Array.from(groups, ([name, matches]) => [name, new PropertyKeys(matches)]));
  }

  #below(inFile: RegExp, inVariable: RegExp): PropertyKeys {
    return new PropertyKeys(
      this.matches.flatMap((match) => {
        const taken = (isVariable(match) ? inVariable : inFile).exec(match.rest)?.[0];
        return taken === undefined ? [] : [{ ...match, rest: match.rest.slice(taken.length) }];
      }),
    );
  }
}
