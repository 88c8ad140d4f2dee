import { exceptionFor } from "../errors/exceptions";

export interface ParsedLocale {
  /** For Intl. */
  readonly tag: string;
  readonly region: string | undefined;
  /** What follows a basename in the locale's own files, the most specific first: "_de_DE", "_de". */
  readonly suffixes: readonly string[];
}

/** Strict, since a locale often comes from a request and becomes part of a file's name. */
const LOCALE =
  /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?:[-_]{1,2}([a-z\d]{2,16}))?(?:[-_][a-z\d]{1,8}){0,16}(?:\.[\w-]+)?$/i;

export function systemLocale(): string {
  return new Intl.DateTimeFormat().resolvedOptions().locale;
}

/** Reads "de_DE", "de-DE" and "de_DE.UTF-8". The empty locale has only the base file. */
export function parseLocale(locale: string): ParsedLocale {
  if (locale === "" || locale === "und") return { tag: "en", region: undefined, suffixes: [] };
  const match = LOCALE.exec(locale);
  if (!match) {
    const message = `"${locale.slice(0, 100)}" is not a locale. Write it as "de", "de_DE" or "de-DE".`;
    throw exceptionFor({ code: "invalid-options", message });
  }
  const language = match[1]!.toLowerCase();
  const script = match[2]?.toLowerCase().replace(/^./, (first) => first.toUpperCase());
  const region = match[3]?.toUpperCase();
  const variant = match[4];
  const endings = [...(variant ? [`_${region ?? ""}_${variant}`] : []), ...(region ? [`_${region}`] : []), ""];
  const stems = [...(script ? [`_${language}_${script}`] : []), `_${language}`];
  const tag = [language, script, region].filter((part) => part !== undefined).join("-");
  return { tag, region, suffixes: stems.flatMap((stem) => endings.map((ending) => stem + ending)) };
}
