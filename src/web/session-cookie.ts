import type { IncomingMessage, ServerResponse } from "node:http";

export interface CookieSettings {
  readonly cookieName: string;
  readonly secureCookie: boolean;
  readonly sameSite: string;
}

/** A browser may send several of one name, where another path or a parent domain has set one. */
export function cookieValues({ headers }: IncomingMessage, name: string): string[] {
  const pairs = (headers.cookie ?? "").split(";").map((pair) => pair.trim());
  return pairs.filter((pair) => pair.startsWith(`${name}=`)).map((pair) => pair.slice(name.length + 1));
}

/** With no id, it tells the browser to forget the cookie. */
export function formatCookie({ cookieName, secureCookie, sameSite }: CookieSettings, id: string | undefined): string {
  const attributes = ["Path=/", "HttpOnly", `SameSite=${sameSite}`];
  if (secureCookie) attributes.push("Secure");
  if (id === undefined) attributes.push("Max-Age=0");
  return [`${cookieName}=${id ?? ""}`, ...attributes].join("; ");
}

const isSetCookie = (name: unknown): boolean => String(name).toLowerCase() === "set-cookie";
const plus = (earlier: unknown, cookie: string): string[] => [...[earlier ?? []].flat().map(String), cookie];

/** Unset where these headers set no cookie, and so leave those of `setHeader` alone. */
function withCookie(headers: unknown, cookie: string): unknown {
  if (Array.isArray(headers)) {
    const index = headers.findLastIndex((name, at) => at % 2 === 0 && isSetCookie(name));
    return index < 0 ? undefined : headers.with(index + 1, plus(headers[index + 1], cookie));
  }
  const entry = typeof headers === "object" && Object.entries(headers ?? {}).findLast(([name]) => isSetCookie(name));
  return entry ? { ...headers, [entry[0]]: plus(entry[1], cookie) } : undefined;
}

/** Adds the cookie as the headers go out, since any earlier the application's own Set-Cookie would replace it. */
export function sendCookieWithHeaders(response: ServerResponse, cookie: () => string): void {
  const { writeHead } = response;
  response.writeHead = (...args: unknown[]): ServerResponse => {
    const last = args.at(-1);
    // Node takes a list of pairs only from a response that has no header yet.
    const given = Array.isArray(last) && Array.isArray(last[0]) ? last.flat() : last;
    const merged = withCookie(given, cookie());
    if (!merged) response.setHeader("Set-Cookie", plus(response.getHeader("set-cookie"), cookie()));
    return Reflect.apply(writeHead, response, [...args.slice(0, -1), merged ?? given]) as ServerResponse;
  };
}
