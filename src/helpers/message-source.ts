import { exceptionFor } from "../errors/exceptions";
import { displayPath } from "../errors/format";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import { readPropertyFile } from "../resources/property-files";
import type { PropertyEntries } from "../resources/property-table";
import { ContainerHelper } from "./container-helper";
import { parseLocale, systemLocale, type ParsedLocale } from "./locales";

type Arguments = readonly unknown[] | null;
type Locale = string | Intl.Locale | null;

/** Gives texts by code and locale. A locale is "de_DE", "de-DE" or an Intl.Locale. */
export interface MessageSource {
  getMessage(code: string, args?: Arguments, locale?: Locale): string;
  getMessage(code: string, args: Arguments | undefined, defaultMessage: string, locale: Locale | undefined): string;
}

interface Bundle {
  readonly file: string;
  readonly entries: PropertyEntries;
}

/** A default that no real message equals, and that formatting leaves alone. */
const ABSENT = "\0absent";
/** Locales may come from requests, so the look-ups that are remembered are bounded. */
const MOST_CACHED = 2000;

/** Messages from .properties files, one a locale. It also serves for ReloadableResourceBundleMessageSource. */
export class ResourceBundleMessageSource extends ContainerHelper implements MessageSource {
  /** An earlier one wins. */
  basenames: string[] = [];
  defaultEncoding?: string;
  /** Encodings of single files, by their names without the extension. */
  fileEncodings?: Record<string, string>;
  /** Messages for every locale, which the files override. */
  commonMessages?: Record<string, string>;
  useCodeAsDefaultMessage: boolean = false;
  /** Without it, a message that gets no arguments keeps its quotes and braces. */
  alwaysUseMessageFormat: boolean = false;
  fallbackToSystemLocale: boolean = true;
  /** Stands in for the system's locale. */
  defaultLocale?: string;
  /** How long a file is kept before it is read again. Below zero: for ever. */
  cacheMillis: number = -1;
  /** Accepted for Spring's sake: with one thread, no reader ever waits for a reload. */
  concurrentRefresh: boolean = true;
  #parent: MessageSource | undefined;
  #systemLocale: string | undefined;
  readonly #cache = new Map<string, { readonly bundle: Bundle | undefined; readonly time: number }>();

  setBasename(basename: string): void {
    this.basenames = [basename];
  }

  setCacheSeconds(seconds: number): void {
    this.cacheMillis = seconds * 1000;
  }

  getParentMessageSource(): MessageSource | undefined {
    return this.#parent;
  }

  setParentMessageSource(parent: MessageSource | undefined): void {
    this.#parent = parent;
  }

  clearCache(): void {
    this.#cache.clear();
  }

  getMessage(code: string, args?: Arguments, locale?: Locale): string;
  getMessage(code: string, args: Arguments | undefined, defaultMessage: string, locale: Locale | undefined): string;
  getMessage(code: string, given?: Arguments, ...rest: (Locale | undefined)[]): string {
    const [defaultMessage, wanted] = rest.length > 1 ? rest : [undefined, rest[0]];
    const localeName = String(wanted ?? this.#defaultLocale());
    const locale = parseLocale(localeName);
    const args = given ?? [];
    const bundles = this.basenames.flatMap((basename) => this.#bundlesFor(basename.trim(), locale));
    const entry = bundles.find(({ entries }) => entries.has(code))?.entries.get(code);
    if (entry) return this.#format(entry.value, args, locale, entry.position);
    const common = this.commonMessages;
    if (common && Object.hasOwn(common, code)) return this.#format(common[code]!, args, locale);
    const inherited = this.#parent?.getMessage(code, args, ABSENT, localeName) ?? ABSENT;
    if (inherited !== ABSENT) return inherited;
    if (typeof defaultMessage === "string") return this.#format(defaultMessage, args, locale);
    if (this.useCodeAsDefaultMessage) return code;
    throw exceptionFor(this.#notFound(code, localeName, bundles));
  }

  #format(pattern: string, args: readonly unknown[], locale: ParsedLocale, position?: SourcePosition): string {
    if (args.length === 0 && !this.alwaysUseMessageFormat) return pattern;
    const { formatMessage } = require("./message-format") as typeof import("./message-format");
    return formatMessage(pattern, args, locale, position);
  }

  #defaultLocale(): string {
    return this.defaultLocale ?? (this.#systemLocale ??= systemLocale());
  }

  /** As in Java, the default locale's files count only where the wanted locale has none of its own. */
  #bundlesFor(basename: string, locale: ParsedLocale): Bundle[] {
    const load = (suffixes: readonly string[]): Bundle[] =>
      suffixes.flatMap((suffix) => this.#bundle(basename, suffix) ?? []);
    const own = load(locale.suffixes);
    const mayFallBack = this.fallbackToSystemLocale || this.defaultLocale !== undefined;
    const fallsBack = mayFallBack && own.length === 0 && locale.suffixes.length > 0;
    return [...(fallsBack ? load(parseLocale(this.#defaultLocale()).suffixes) : own), ...load([""])];
  }

  #bundle(basename: string, suffix: string): Bundle | undefined {
    const cached = this.#cache.get(basename + suffix);
    if (cached && (this.cacheMillis < 0 || Date.now() - cached.time < this.cacheMillis)) return cached.bundle;
    const file = this.#findBundle(basename, suffix);
    const encodings = new Map(Object.entries(this.fileEncodings ?? {}));
    const encoding = encodings.get(basename + suffix) ?? this.defaultEncoding;
    const bundle = file === undefined ? file : { file, entries: readPropertyFile(this.host.resources, file, encoding) };
    if (this.#cache.size >= MOST_CACHED) this.#cache.clear();
    this.#cache.set(basename + suffix, { bundle, time: Date.now() });
    return bundle;
  }

  /** A basename is a location, as for the reloadable source, or a dotted name, as for ResourceBundle. */
  #findBundle(basename: string, suffix: string): string | undefined {
    const dotted = /^[^/\\:]+$/.test(basename) ? [basename.replaceAll(".", "/")] : [];
    for (const name of new Set([basename, ...dotted])) {
      const found = this.findFiles(`${name}${suffix}.properties`, () => this.#place(basename));
      if (Array.isArray(found) && found.length > 0) return found[0];
    }
    return undefined;
  }

  #place(basename: string | undefined): SourcePosition | undefined {
    return this.placeOf(["basename", "basenames"], basename);
  }

  #notFound(code: string, locale: string, bundles: readonly Bundle[]): Problem {
    const codes = bundles.flatMap(({ entries }) => [...entries.keys()]);
    const withExtension = this.basenames.some((basename) => basename.endsWith(".properties"));
    const searched =
      bundles.length > 0
        ? `Searched: ${bundles.map(({ file }) => displayPath(file)).join(", ")}.`
        : `No file was found for the basenames [${this.basenames.join(", ")}].`;
    const mend = withExtension ? ' Write a basename without ".properties".' : "";
    const message = `No message has the code "${code}" in the locale ${locale}.${didYouMean(code, codes)}\n${searched}${mend}`;
    return { code: "message-not-found", message, subject: code, position: this.#place(this.basenames[0]) };
  }
}
