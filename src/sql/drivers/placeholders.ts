import { InvalidDataAccessApiUsageException } from "../exceptions";
import { wrongArgumentCount } from "../failures";

const LETTER = "A-Za-z_\\u0080-\\uffff";
// Words are matched whole, because `a$b$` is a name and the E of `date'…'` starts no escape string.
const TOKEN = `[Ee]'|[${LETTER}][${LETTER}0-9$]*|\\$(?:[${LETTER}][${LETTER}0-9]*)?\\$|\\$\\d+|--|/\\*|\\?\\??|['"]`;

function after(sql: string, closer: string, from: number): number {
  const index = sql.indexOf(closer, from);
  return index < 0 ? sql.length : index + closer.length;
}

function afterLine(sql: string, from: number): number {
  let index = from;
  while (index < sql.length && sql[index] !== "\n" && sql[index] !== "\r") index++;
  return index;
}

function afterBlockComment(sql: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(sql);
    if (!mark) return sql.length;
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}

/** A string goes on, escapes and all, at a quote that follows it after white space with a line break. */
function continuationAt(sql: string, from: number): number | undefined {
  let lineBroken = false;
  for (let index = from; index < sql.length; index++) {
    if (sql.startsWith("--", index)) index = afterLine(sql, index);
    const char = sql.charAt(index);
    if (char === "\n" || char === "\r") lineBroken = true;
    else if (!/[ \t\f\v]/.test(char)) return char === "'" && lineBroken ? index : undefined;
  }
  return undefined;
}

function afterEscapeString(sql: string, from: number): number {
  for (let index = from; index < sql.length; index++) {
    if (sql[index] === "\\" || sql.startsWith("''", index)) index++;
    else if (sql[index] === "'") {
      const continuation = continuationAt(sql, index + 1);
      if (continuation === undefined) return index + 1;
      index = continuation;
    }
  }
  return sql.length;
}

/** Where the string, quoted name or comment that `token` opens ends. What is left open is the server's to report. */
function afterQuoted(sql: string, token: string, from: number): number {
  if (token === "--") return afterLine(sql, from);
  if (token === "/*") return afterBlockComment(sql, from);
  if (token === "E'" || token === "e'") return afterEscapeString(sql, from);
  if (token === "'" || token === '"' || token.startsWith("$")) return after(sql, token, from);
  return from;
}

/** Rewrites `?` to PostgreSQL's `$1`, `$2`… and `??` to `?`, and checks that there is an argument for each. */
export function numberPlaceholders(sql: string, argumentCount: number): string {
  const tokens = new RegExp(TOKEN, "g");
  let text = "";
  let copied = 0;
  let count = 0;
  let alreadyNumbered = false;
  for (let match = tokens.exec(sql); match; match = tokens.exec(sql)) {
    const [token] = match;
    if (token.startsWith("?")) {
      // The spaces keep `limit?offset?` from becoming one name.
      text += sql.slice(copied, match.index) + (token === "??" ? "?" : ` $${++count} `);
      copied = tokens.lastIndex;
    } else if (/^\$\d/.test(token)) {
      alreadyNumbered = true;
    } else {
      tokens.lastIndex = afterQuoted(sql, token, tokens.lastIndex);
    }
  }
  if (alreadyNumbered && count > 0) {
    throw new InvalidDataAccessApiUsageException('The statement mixes "?" and "$1" parameters. Use one kind.');
  }
  if (!alreadyNumbered && count !== argumentCount) throw wrongArgumentCount(count, argumentCount);
  return text + sql.slice(copied);
}
