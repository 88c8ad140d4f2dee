// Parameters of a function or class, from the text that it gives at run time. TypeScript is too heavy to load for this.
import { UNTYPED, type Parameter } from "./model";

const TOKEN =
  /\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?|[\p{ID_Continue}$#]+|\.\.\.|=>|[^]/uy;
const REGULAR_EXPRESSION = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]?|[^/\\[\n])*\/?/y;
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)?/y;
const BEFORE_VALUE = /^([(,=:[!&|?{};+\-*%<>~^]|=>|return|typeof|case|of|in)$/;
const NAME = /^[\p{ID_Start}$_]/u;

interface Token {
  readonly text: string;
  /** How many brackets are open around it. */
  readonly depth: number;
}

function* tokensOf(source: string): Generator<Token> {
  const open: string[] = [];
  let previous = "(";
  let at = 0;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    const text = pattern.exec(source)![0];
    at += text.length;
    return text;
  };
  while (at < source.length) {
    const isPattern = source[at] === "/" && !"/*".includes(source[at + 1] ?? "") && BEFORE_VALUE.test(previous);
    const text = take(isPattern ? REGULAR_EXPRESSION : TOKEN);
    if (/^(\s|\/[/*])/.test(text)) continue;
    previous = text;
    const closed = /^[)\]}]$/.test(text) ? open.pop() : undefined;
    if (text === "`" || closed === "`") {
      if (take(TEMPLATE_TEXT).endsWith("${")) open.push("`");
      previous = "`";
      continue;
    }
    yield { text, depth: open.length };
    if (/^[([{]$/.test(text)) open.push(text);
  }
}

/** Reads on from the opening bracket of a parameter list, whose parameters are at `depth`. */
function readParameters(tokens: Iterable<Token>, depth: number): Parameter[] {
  const lists: string[][] = [[]];
  for (const token of tokens) {
    if (token.depth < depth) break;
    if (token.depth > depth) continue;
    if (token.text === ",") lists.push([]);
    else lists.at(-1)!.push(token.text);
  }
  return lists
    .filter((texts) => texts.length > 0)
    .map((texts, index) => {
      const rest = texts[0] === "...";
      const first = texts[rest ? 1 : 0] ?? "";
      const name = NAME.test(first) ? first : `arg${index}`;
      return { name, type: UNTYPED, ...(rest ? { rest } : texts.includes("=") ? { optional: true } : {}) };
    });
}

/** Undefined for a class with no constructor of its own. */
export function parametersIn(source: string): Parameter[] | undefined {
  if (/\{\s*\[native code\]\s*\}$/.test(source)) return [{ name: "args", type: UNTYPED, rest: true }];
  const isClass = /^class\b(?!\s*\()/.test(source);
  const tokens = tokensOf(source);
  let [earlier, previous] = ["", ""];
  for (const { text, depth } of tokens) {
    if (!isClass && depth === 0 && text === "=>")
      return [{ name: NAME.test(previous) ? previous : "arg0", type: UNTYPED }];
    const opensConstructor =
      depth === 1 && /^(["']?)constructor\1$/.test(previous) && earlier !== "static" && earlier !== ".";
    if (text === "(" && (isClass ? opensConstructor : depth === 0)) return readParameters(tokens, depth + 1);
    [earlier, previous] = [previous, text];
  }
  return undefined;
}
