import { once } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { checkOptions, type OptionRules } from "../factory/options";
import { onResponseClosed } from "./http-request";
import { DELAY_RULE } from "./options";

/** The last phase, as for Spring's SmartLifecycle: it starts after every other bean and stops before them. */
const LAST_PHASE = 2 ** 31 - 1;

const SETTING_RULES: OptionRules = { drainTimeout: DELAY_RULE };

/** Makes a node:http or node:https server listen when its context has started, and drain before the context closes. */
export class ServerLifecycle {
  /** Milliseconds that requests in flight get to finish before their connections are cut. */
  drainTimeout: number = 25_000;
  readonly #server: Server;
  readonly #address: { readonly port: number; readonly host: string | undefined };
  readonly #inFlight = new Set<ServerResponse>();
  #draining = false;

  /** Port 0 takes a free one. With no host, the server listens on every interface. */
  constructor(server: Server, port: number, host?: string) {
    this.#server = server;
    this.#address = { port, host };
    server.prependListener("request", (request, response) => this.#track(request, response));
  }

  /** The port that it is listening on. */
  getPort(): number {
    const address = this.#server.address();
    return address && typeof address === "object" ? address.port : this.#address.port;
  }

  getPhase(): number {
    return LAST_PHASE;
  }

  isAutoStartup(): boolean {
    return true;
  }

  isRunning(): boolean {
    return this.#server.listening;
  }

  async start(): Promise<void> {
    checkOptions({ drainTimeout: this.drainTimeout }, SETTING_RULES);
    await once(this.#server.listen(this.#address), "listening");
  }

  /** The server's own `close` would go on serving a busy keep-alive connection for as long as its client liked. */
  async stop(): Promise<void> {
    const server = this.#server;
    const closed = stopAccepting(server);
    const timer = setTimeout(() => server.closeAllConnections(), this.drainTimeout);
    this.#draining = true;
    for (const response of this.#inFlight) endConnectionAfter(response);
    if (this.#inFlight.size === 0) server.closeAllConnections();
    await closed;
    clearTimeout(timer);
    this.#draining = false;
  }

  #track(request: IncomingMessage, response: ServerResponse): void {
    this.#inFlight.add(response);
    if (this.#draining) endConnectionAfter(response);
    onResponseClosed(request, response, () => {
      this.#inFlight.delete(response);
      if (this.#draining && this.#inFlight.size === 0) this.#server.closeAllConnections();
    });
  }
}

/** Settles when the last connection has gone. */
function stopAccepting(server: Server): Promise<unknown> {
  // `close` calls this, which counts a response that has been ended but not yet sent as idle, and cuts it short.
  const { closeIdleConnections } = server;
  server.closeIdleConnections = (): void => undefined;
  const closed = new Promise((resolve) => server.close(resolve));
  server.closeIdleConnections = closeIdleConnections;
  return closed;
}

function endConnectionAfter(response: ServerResponse): void {
  // Not setHeader, which changes what a later writeHead accepts.
  response.shouldKeepAlive = false;
}
