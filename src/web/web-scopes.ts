import type { IncomingMessage, ServerResponse } from "node:http";
import { exceptionFor } from "../errors/exceptions";
import { checkOptions, type OptionRules } from "../factory/options";
import { supplyWebScopes } from "../factory/scoped-beans";
import { webScope } from "./container-scopes";
import { HttpRequest } from "./http-request";
import { frames } from "./lifetime";
import { settingsFrom, type WebScopesOptions, type WebSettings } from "./options";
import { ScopedRequest } from "./scoped-request";
import { ApplicationIds, applicationKey, CookieIds } from "./session-ids";
import { Sessions } from "./sessions";

/** A bean that answers HTTP requests. */
export interface RequestHandler {
  handle(request: IncomingMessage, response: ServerResponse): unknown;
}

type Listener = (request: IncomingMessage, response: ServerResponse) => unknown;

const RUN_RULES: OptionRules = { sessionId: ["text", (value) => typeof value === "string" && value !== ""] };

/** So that a request which passes the middleware twice stays one request. */
const known = new WeakMap<IncomingMessage, HttpRequest>();

function currentRequest(method: string): ScopedRequest {
  const lifetime = frames.getStore()?.lifetime;
  if (lifetime instanceof ScopedRequest) return lifetime;
  throw exceptionFor({ code: "scope-inactive", message: `${method}() was called outside any request.` });
}

function currentHttpRequest(method: string): HttpRequest {
  const request = currentRequest(method);
  if (request instanceof HttpRequest) return request;
  throw exceptionFor({
    code: "scope-inactive",
    message: `${method}() was called under run(), where there is no HTTP.`,
  });
}

/** Opens the request and session scopes, for the beans of every context. It keeps the sessions, so make only one. */
export class WebScopes {
  readonly #settings: WebSettings;
  readonly #sessions: Sessions;

  constructor(options: WebScopesOptions = {}) {
    this.#settings = settingsFrom(options);
    this.#sessions = new Sessions(this.#settings.sessionTimeout, this.#settings.maxSessions);
    supplyWebScopes(webScope);
  }

  /** For node:http: `createServer(scopes.listener(handler))`. */
  listener(handler: Listener | RequestHandler): Listener {
    if (typeof handler !== "function" && typeof handler?.handle !== "function") {
      const message = "listener() needs a function, or an object with a method handle(request, response).";
      throw exceptionFor({ code: "invalid-options", message });
    }
    const handle: Listener = typeof handler === "function" ? handler : (...args) => handler.handle(...args);
    return (request, response) => this.#open(request, response, request).handle(() => handle(request, response));
  }

  /** For Express and Connect: `app.use(scopes.middleware())`. */
  middleware(): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
    return (request, response, next) => this.#open(request, response, request).enter(next);
  }

  /** For Fastify: `app.addHook("onRequest", scopes.fastifyHook())`. */
  fastifyHook(): (request: { raw: IncomingMessage }, reply: { raw: ServerResponse }, done: () => void) => void {
    return (request, reply, done) => this.#open(request.raw, reply.raw, request).enter(done);
  }

  /** Runs a job or a test in a request of its own. It settles once that request's beans have been destroyed. */
  async run<T>(work: () => T, options: { readonly sessionId?: string } = {}): Promise<Awaited<T>> {
    checkOptions(options, RUN_RULES);
    const ids = new ApplicationIds(() => options.sessionId, `run() was not given the option "sessionId".`);
    const request = new ScopedRequest(this.#sessions, ids);
    try {
      return await request.enter(work);
    } finally {
      await request.end();
    }
  }

  getRequest(): IncomingMessage {
    return currentHttpRequest("getRequest").request;
  }

  getResponse(): ServerResponse {
    return currentHttpRequest("getResponse").response;
  }

  /** Ends the current request's session, or the one with this id of the application's. */
  invalidateSession(sessionId?: string): void {
    if (sessionId === undefined) currentRequest("invalidateSession").invalidateSession();
    else this.#sessions.discardKey(applicationKey(sessionId));
  }

  /** Gives the session a new id and keeps its beans. Call it at login, so that an id known before is worthless. */
  changeSessionId(): void {
    currentRequest("changeSessionId").changeSessionId();
  }

  #open(request: IncomingMessage, response: ServerResponse, frameworkRequest: unknown): HttpRequest {
    let opened = known.get(request);
    if (opened) return opened;
    const { sessionId, gracePeriod } = this.#settings;
    const ids = sessionId
      ? new ApplicationIds(() => sessionId(frameworkRequest), `the option "sessionId" gave no id for it.`)
      : new CookieIds(request, response, this.#settings);
    known.set(request, (opened = new HttpRequest(request, response, this.#sessions, ids, gracePeriod)));
    // Any request keeps its session alive. The application's id may not be known this early.
    if (!sessionId && this.#sessions.size > 0) opened.existingSession();
    return opened;
  }
}
