import type { Limits } from "../errors/limits";
import type { SourceSpan } from "../errors/position";
import { didYouMean } from "../errors/suggest";
import { FORBIDDEN_CHARACTER, malformed, NAME, overLimit } from "./syntax";

const PREDEFINED = new Map([
  ["lt", "<"],
  ["gt", ">"],
  ["amp", "&"],
  ["quot", '"'],
  ["apos", "'"],
]);

/** Every "&", with what it refers to where it starts a reference. */
export const AMPERSAND = new RegExp(`&(?:(#[0-9]+|#x[0-9a-fA-F]+|${NAME});)?`, "gu");
const UNPARSED = /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)/g;

/** What a reference stands for, with the entities inside it expanded. */
export interface Expansion {
  readonly length: number;
  readonly hasMarkup: boolean;
}

const ONE_CHARACTER: Expansion = { length: 0, hasMarkup: false };

/** The character that "#65" or "#x41" stands for, if XML allows it. */
export function referencedCharacter(reference: string): string | undefined {
  const code = reference[1] === "x" ? parseInt(reference.slice(2), 16) : Number(reference.slice(1));
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
  return character === undefined || FORBIDDEN_CHARACTER.test(character) ? undefined : character;
}

/** The entities of one file. References are measured first, so that nothing over the limit is ever expanded. */
export class Entities {
  /** An external entity has no replacement. */
  readonly #replacements = new Map<string, string | undefined>();
  readonly #expansions = new Map<string, Expansion>();
  readonly #measuring = new Set<string>();
  readonly #asText = new Map<string, string>();
  readonly #asAttribute = new Map<string, string>();

  constructor(private readonly limits: Limits) {}

  /** As XML has it, the first declaration of a name wins. */
  declare(name: string, replacement: string | undefined): void {
    if (!this.#replacements.has(name) && !PREDEFINED.has(name)) this.#replacements.set(name, replacement);
  }

  /** Checks what AMPERSAND captured. */
  measure(reference: string | undefined, position: SourceSpan): Expansion {
    if (reference === undefined) malformed('A bare "&" is not allowed in XML. Write "&amp;".', position);
    if (PREDEFINED.has(reference)) return ONE_CHARACTER;
    if (!reference.startsWith("#")) return this.#expansions.get(reference) ?? this.#measureEntity(reference, position);
    if (referencedCharacter(reference) !== undefined) return ONE_CHARACTER;
    return malformed(`"&${reference};" stands for a character that XML does not allow. Remove it.`, position);
  }

  /** The replacement of a measured entity that holds elements, and so has to be parsed. */
  markupOf(reference: string): string | undefined {
    return this.#expansions.get(reference)?.hasMarkup ? this.#replacements.get(reference) : undefined;
  }

  decodeText(raw: string): string {
    return this.#decode(raw, this.#asText, (replacement) => this.decodeText(replacement));
  }

  /** Line ends and tabs that were typed become spaces; those given by number stay. */
  decodeAttribute(raw: string): string {
    const spaced = raw.replace(/[\t\n\r]/g, " ");
    return this.#decode(spaced, this.#asAttribute, (replacement) => this.decodeAttribute(replacement));
  }

  #decode(raw: string, decoded: Map<string, string>, decodeEntity: (replacement: string) => string): string {
    if (!raw.includes("&")) return raw;
    return raw.replace(AMPERSAND, (_, reference: string) => {
      if (reference.startsWith("#")) return referencedCharacter(reference)!;
      let text = PREDEFINED.get(reference) ?? decoded.get(reference);
      if (text === undefined) decoded.set(reference, (text = decodeEntity(this.#replacements.get(reference)!)));
      return text;
    });
  }

  #measureEntity(name: string, position: SourceSpan): Expansion {
    const replacement = this.#replacements.get(name) ?? this.#refuse(name, position);
    if (this.#measuring.has(name)) malformed(`The entity "&${name};" is defined in terms of itself.`, position);
    if (this.#measuring.size >= this.limits.nesting) {
      overLimit(this.limits, "nesting", "Entities are nested deeper", position);
    }
    this.#measuring.add(name);
    let { length } = replacement;
    let hasMarkup = /(?<!\$)<|<[/!?]/.test(replacement);
    for (const [, reference] of replacement.replace(UNPARSED, " ").matchAll(AMPERSAND)) {
      const inner = this.measure(reference, position);
      length += inner.length;
      hasMarkup ||= inner.hasMarkup;
    }
    this.#measuring.delete(name);
    this.#expansions.set(name, { length, hasMarkup });
    return { length, hasMarkup };
  }

  #refuse(name: string, position: SourceSpan): never {
    if (this.#replacements.has(name)) {
      const message = `"&${name};" is an external entity, and those are never opened.`;
      malformed(`${message} Bring in another file with <import resource="…"/>.`, position);
    }
    const suggestion = didYouMean(name, [...this.#replacements.keys(), ...PREDEFINED.keys()]);
    const mend = 'Write "&amp;" for a plain "&", and any other character as itself or by number, as in "&#160;".';
    return malformed(`The entity "&${name};" is not declared.${suggestion} ${mend}`, position);
  }
}
