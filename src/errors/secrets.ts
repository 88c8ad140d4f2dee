export const MASK = "******";

const SECRET_WORD =
  /pass?w(or)?d|passphrase|pwd|(^|[^a-z])pass($|[^a-z])|secret|token($|[^a-z])|credential|(api|private|access|signing|encryption)[-_.]?key/i;

/** Whether a property, parameter or key of this name is likely to hold a secret. */
export function isSecretName(name: string | undefined): boolean {
  return name !== undefined && SECRET_WORD.test(name.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/ Key/g, "Key"));
}

type Masker = (secret: string) => string;

const PLACEHOLDER_ONLY = /^\s*(\$\{[^:}]*\}|\$<[^:>]*>)?\s*$/;

function maskInline(text: string, mask: Masker): string {
  const hide: Masker = (secret) => (PLACEHOLDER_ONLY.test(secret) ? secret : mask(secret));
  const hideIfSecret = (whole: string, head: string, name: string, value: string): string =>
    isSecretName(name) ? head + hide(value) : whole;
  return text
    .replace(/(:\/\/[^\s:/@"']{0,200}:)([^\s/"']{1,500})(?=@)/g, (_, head: string, value: string) => head + hide(value))
    .replace(/(\$[{<]([\w.-]{1,200}):)([^}>]+)/g, hideIfSecret)
    .replace(/((?<![\w.-])([\w.-]{1,200})=)(?!["'])([^\s&;"'<]+)/g, hideIfSecret);
}

/** A value as it may be printed: hidden whole under a secret's name, otherwise only passwords inside it, as in a URL. */
export function maskValue(value: string, ...names: (string | undefined)[]): string {
  if (names.some(isSecretName) && !PLACEHOLDER_ONLY.test(value)) return MASK;
  return maskInline(value, () => MASK);
}

const ATTRIBUTE = /(?<![\w.:-])([\w.:-]{1,200})(\s*=\s*)("[^"]*"?|'[^']*'?)/g;
const TAG_AND_TEXT =
  /<(?![/!?])(?:"[^"]*"|'[^']*'|[^>"'])*>?(?:\s*<(?:\w+:)?value\b[^>]*>)?(?:<!\[CDATA\[[^]*?\]\]>|[^<])*/g;

/**
 * A key and its value in .properties, YAML or JSON, with the lines that a backslash joins on. A quoted value after "="
 * is an attribute, and a closing tag ends a value that is written inside XML.
 */
const PROPERTY_LINE =
  /^([ \t]*"?([\w.[\]-]{1,200})"?(?:[ \t]*[=:][ \t]*|[ \t]+))(?![ \t])(?<!=[ \t]*(?=["']))(?!=[ \t]*["'])((?:\\\n|(?!<\/[\w:]+>)[^\n])+)/gm;

/** A key and its value inside the braces of JSON or YAML. */
const INLINE_PAIR =
  /([{,][ \t]*"?([\w.-]{1,200})"?[ \t]*:[ \t]*["']?)((?<=")(?:\\.|[^"\n])+|(?<=')[^'\n]+|[^\s"'{[,}][^,}\n]*)/g;

/** Source text with its secrets starred out, character for character, so that columns stay right. */
export function maskSource(text: string): string {
  const stars: Masker = (secret) => (PLACEHOLDER_ONLY.test(secret) ? secret : secret.replace(/\S/g, "*"));
  const maskAttributes = (markup: string, valueIsSecret: boolean): string =>
    markup.replace(ATTRIBUTE, (whole, name: string, equals: string, quoted: string) => {
      const secret = name === "value" ? valueIsSecret : isSecretName(name) && !/-ref$|^xmlns/.test(name);
      return secret ? name + equals + quoted.replace(/(?<=^["'])[^]*?(?=["']?$)/, stars) : whole;
    });
  const masked = text.replace(TAG_AND_TEXT, (element) => {
    if (!isSecretName(/\s(?:name|key)\s*=\s*["']([^"']*)/.exec(element)?.[1])) return element;
    return maskAttributes(element, true).replace(/(?<=>)(<!\[CDATA\[[^]*?\]\]>|[^<>])+$/, stars);
  });
  const asMarkup = maskInline(maskAttributes(masked, false), stars).replace(
    INLINE_PAIR,
    (whole, head: string, name: string, value: string) => (isSecretName(name) ? head + stars(value) : whole),
  );
  const asLines = text.replace(PROPERTY_LINE, (whole, head: string, name: string, value: string) =>
    isSecretName(name) ? head + stars(value) : whole,
  );
  // Each reading needs the text as it was, since the other may have starred out its quotes or backslashes.
  return asMarkup.replace(/[^*]/g, (character, at: number) => (asLines[at] === "*" ? "*" : character));
}
