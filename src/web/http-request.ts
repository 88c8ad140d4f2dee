import type { EventEmitter } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { isThenable } from "../factory/steps";
import { ScopedRequest } from "./scoped-request";
import type { SessionIds } from "./session-ids";
import type { Sessions } from "./sessions";

const queuedBySocket = new WeakMap<Socket, Set<() => void>>();

/** Calls back once, when the response has been sent or its connection is lost. */
export function onResponseClosed({ socket }: IncomingMessage, response: ServerResponse, callback: () => void): void {
  if (response.destroyed || socket.destroyed) return void setImmediate(callback);
  // A response that waits behind another on its connection is not told that the connection has closed.
  let queued = queuedBySocket.get(socket);
  if (!queued && !response.socket) {
    const all = (queued = new Set());
    queuedBySocket.set(socket, all);
    socket.once("close", () => all.forEach((close) => close()));
  }
  const close = (): void => {
    queued?.delete(close);
    response.off("close", close);
    callback();
  };
  queued?.add(close);
  response.on("close", close);
}

/** A request that lasts until its response has closed and its handler has finished. */
export class HttpRequest extends ScopedRequest {
  #closed = false;
  #pendingHandlers = 0;
  /** The handler's promise has settled, which after an abort is as good as ending the response. */
  #settled = false;
  #grace: NodeJS.Timeout | undefined;

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    sessions: Sessions,
    ids: SessionIds,
    private readonly gracePeriod: number,
  ) {
    super(sessions, ids);
    this.#emitInside(request);
    this.#emitInside(response);
    // After the application's own listeners for "close", which may want its beans.
    onResponseClosed(request, response, () => process.nextTick(() => this.#onClosed()));
  }

  /** A handler's failure is passed on, to be met as it would be without us. */
  handle(handler: () => unknown): unknown {
    const result = this.enter(handler);
    if (!isThenable(result)) return result;
    this.#pendingHandlers++;
    return Promise.resolve(result).finally(() => {
      this.#pendingHandlers--;
      this.#settled = true;
      this.#endIfDone();
    });
  }

  /** Events come from the connection, which belongs to no request, so their listeners would lose the scope. */
  #emitInside(emitter: EventEmitter): void {
    const { emit } = emitter;
    emitter.emit = (...args): boolean => this.enter(() => emit.apply(emitter, args));
  }

  #onClosed(): void {
    this.#closed = true;
    if (this.#endIfDone()) return;
    this.#grace = setTimeout(() => void this.end(), this.gracePeriod).unref();
    // A framework does not show us its handler's promise, and a closed response emits nothing when it is ended.
    const { response } = this;
    const { end } = response;
    response.end = (...args: unknown[]): ServerResponse => {
      setImmediate(() => this.#endIfDone(true));
      return Reflect.apply(end, response, args) as ServerResponse;
    };
  }

  #endIfDone(responded = this.response.writableEnded): boolean {
    if (!this.#closed || this.#pendingHandlers > 0 || !(responded || this.#settled)) return false;
    clearTimeout(this.#grace);
    void this.end();
    return true;
  }
}
