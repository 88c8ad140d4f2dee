import { exceptionFor } from "../errors/exceptions";
import { checkOptions, RULES, type OptionRules } from "../factory/options";

export interface WebScopesOptions {
  /** Milliseconds without a request after which a session ends. 30 minutes by default. */
  readonly sessionTimeout?: number;
  /** Beyond this many, the session that is least needed ends. 10,000 by default. */
  readonly maxSessions?: number;
  /**
   * Gives the id of the application's own session, in place of our cookie. It is handed the framework's request, and
   * must return only an id that the application has verified.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- its type is the framework's, which we do not know
  readonly sessionId?: (request: any) => string | null | undefined;
  /** "beanwire.sid" by default. */
  readonly cookieName?: string;
  /** False lets browsers send the cookie over plain HTTP. */
  readonly secureCookie?: boolean;
  /** "Lax" by default. */
  readonly sameSite?: "Strict" | "Lax" | "None";
  /** Milliseconds for which a handler that outlasts its response keeps its beans. 5,000 by default. */
  readonly gracePeriod?: number;
}

export type WebSettings = Required<Omit<WebScopesOptions, "sessionId">> & Pick<WebScopesOptions, "sessionId">;

export const DELAY_RULE: OptionRules[string] = [
  "a number of milliseconds",
  (value) => typeof value === "number" && value >= 0 && value < 2 ** 31,
];

const OPTION_RULES: OptionRules = {
  sessionTimeout: RULES.positive,
  maxSessions: ["a whole number above 0", (value) => Number.isInteger(value) && (value as number) > 0],
  sessionId: RULES.function,
  cookieName: ["a cookie's name", (value) => typeof value === "string" && /^[\w!#$%&'*+.^`|~-]+$/.test(value)],
  secureCookie: RULES.boolean,
  sameSite: [`"Strict", "Lax" or "None"`, (value) => value === "Strict" || value === "Lax" || value === "None"],
  gracePeriod: DELAY_RULE,
};

export function settingsFrom(options: WebScopesOptions): WebSettings {
  checkOptions(options, OPTION_RULES);
  const {
    sessionTimeout = 30 * 60_000,
    maxSessions = 10_000,
    sessionId,
    cookieName = "beanwire.sid",
    secureCookie = true,
    sameSite = "Lax",
    gracePeriod = 5000,
  } = options;
  if (!secureCookie && (sameSite === "None" || /^__(Host|Secure)-/i.test(cookieName))) {
    const cause = sameSite === "None" ? `sameSite "None"` : `the name "${cookieName}"`;
    const message = `Browsers drop a cookie with ${cause} unless it is secure, but the option "secureCookie" is false.`;
    throw exceptionFor({ code: "invalid-options", message });
  }
  return { sessionTimeout, maxSessions, sessionId, cookieName, secureCookie, sameSite, gracePeriod };
}
