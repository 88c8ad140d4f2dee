import type { ParsedLocale } from "./locales";

/** Java takes the currency from the locale's country, which Intl cannot. */
const EURO_REGIONS = "AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK";
/** The code of each of these starts with that of its country. */
const CURRENCIES =
  "AED ARS AUD BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR ISK JPY KRW MXN MYR NGN NOK NZD PHP PLN " +
  "RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR";

/** A prefix, the digits before and after the point, an exponent and a suffix. */
const DECIMAL_PATTERN = /^((?:'[^']*'|[^'#0,.;])*)([#0,]*)(?:\.([0#]*))?(?:E(0+))?((?:'[^']*'|[^'#0;])*)(?:;([^]*))?$/;

function currencyOptions({ region }: ParsedLocale): Intl.NumberFormatOptions {
  const own = region && CURRENCIES.split(" ").find((code) => code.startsWith(region));
  return { style: "currency", currency: region && EURO_REGIONS.includes(region) ? "EUR" : own || "XXX" };
}

function intlFormat({ tag }: ParsedLocale, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  return new Intl.NumberFormat(tag, { roundingMode: "halfEven", useGrouping: true, ...options });
}

/** Takes out the quotes of a Java pattern, and gives what stood outside them to `unquoted`. */
export function unquote(text: string, unquoted: (part: string) => string = (part) => part): string {
  return text.replace(/''|'((?:[^']|'')*)'?|[^']+/g, (part, quoted: string | undefined) => {
    if (part === "''") return "'";
    return quoted === undefined ? unquoted(part) : quoted.replaceAll("''", "'");
  });
}

/** By a pattern of Java's DecimalFormat, such as "#,##0.00". */
function formatByPattern(value: number | bigint, pattern: string, locale: ParsedLocale): string | undefined {
  const match = DECIMAL_PATTERN.exec(pattern);
  if (!match) return undefined;
  const [, prefix = "", whole = "", fraction = "", exponent, suffix = "", negativePattern] = match;
  const negative = negativePattern === undefined ? undefined : DECIMAL_PATTERN.exec(negativePattern);
  if (negative === null || whole.length > 21 || fraction.length > 20) return undefined;
  const zeros = (digits: string): number => digits.split("0").length - 1;
  const percent = (prefix + suffix).replace(/'[^']*'/g, "").includes("%");
  const digits = intlFormat(locale, {
    style: percent ? "percent" : "decimal",
    notation: exponent === undefined ? "standard" : "scientific",
    signDisplay: "never",
    useGrouping: whole.includes(","),
    minimumIntegerDigits: Math.max(1, zeros(whole)),
    minimumFractionDigits: zeros(fraction),
    maximumFractionDigits: fraction.length,
  })
    .formatToParts(value)
    .filter(({ type }) => type !== "percentSign" && type !== "literal")
    .map(({ type, value: part }) => (type === "exponentInteger" ? part.padStart(exponent!.length, "0") : part))
    .join("");
  const shown = zeros(whole) === 0 && zeros(fraction) > 0 ? digits.replace(/^0(?=\D)/, "") : digits;
  const currencyParts = (): Intl.NumberFormatPart[] => intlFormat(locale, currencyOptions(locale)).formatToParts(0);
  const symbol = (): string => currencyParts().find(({ type }) => type === "currency")?.value ?? "¤";
  const affix = (text = ""): string => unquote(text, (part) => part.replace(/¤/g, symbol));
  if (value < 0 && negative) return affix(negative[1]) + shown + affix(negative[5]);
  return (value < 0 ? "-" : "") + affix(prefix) + shown + affix(suffix);
}

/** As `{0,number,style}` does in Java. Undefined where the style is not understood. */
export function formatNumber(value: number | bigint, style: string, locale: ParsedLocale): string | undefined {
  switch (style.trim().toLowerCase()) {
    case "":
      return intlFormat(locale, {}).format(value);
    case "integer":
      return intlFormat(locale, { maximumFractionDigits: 0 }).format(value);
    case "percent":
      return intlFormat(locale, { style: "percent" }).format(value);
    case "currency":
      return intlFormat(locale, currencyOptions(locale)).format(value);
    default:
      return formatByPattern(value, style, locale);
  }
}
