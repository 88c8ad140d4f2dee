// The two ways in which a request names its session. Their keys differ, so a cookie cannot name the application's.
import type { IncomingMessage, ServerResponse } from "node:http";
import { exceptionFor } from "../errors/exceptions";
import { cookieValues, formatCookie, sendCookieWithHeaders, type CookieSettings } from "./session-cookie";

export interface SessionIds {
  /** The keys under which this request's session may be kept. */
  presented(): string[];
  /** Whether the session that the request found earlier is still its session. */
  stillNames(key: string): boolean;
  /** The key for a new session. */
  issue(): string;
  withdraw(): void;
}

const ID_BYTES = 32;

export const applicationKey = (id: string): string => `application ${id}`;
const cookieKey = (id: string): string => `cookie ${id}`;

export class ApplicationIds implements SessionIds {
  /** `missing` says why there may be no id. */
  constructor(
    private readonly id: () => unknown,
    private readonly missing: string,
  ) {}

  presented(): string[] {
    const id = this.id();
    return typeof id === "string" && id !== "" ? [applicationKey(id)] : [];
  }

  stillNames(key: string): boolean {
    return this.presented().includes(key);
  }

  issue(): string {
    const [key] = this.presented();
    if (key !== undefined) return key;
    throw exceptionFor({ code: "scope-inactive", message: `This request has no session: ${this.missing}` });
  }

  withdraw(): void {}
}

export class CookieIds implements SessionIds {
  #outgoing: string | undefined;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly settings: CookieSettings,
  ) {}

  presented(): string[] {
    return cookieValues(this.request, this.settings.cookieName).map(cookieKey);
  }

  stillNames(): boolean {
    return true;
  }

  /** Always a new id, whatever the client sent. */
  issue(): string {
    if (this.response.headersSent) {
      const message =
        "The session's cookie cannot be set, because the response's headers have been sent. Use the session before writing the response.";
      throw exceptionFor({ code: "scope-inactive", message });
    }
    const { randomBytes } = require("node:crypto") as typeof import("node:crypto");
    const id = randomBytes(ID_BYTES).toString("base64url");
    this.#send(id);
    return cookieKey(id);
  }

  withdraw(): void {
    if (!this.response.headersSent) this.#send(undefined);
  }

  #send(id: string | undefined): void {
    if (this.#outgoing === undefined) sendCookieWithHeaders(this.response, () => this.#outgoing!);
    this.#outgoing = formatCookie(this.settings, id);
  }
}
