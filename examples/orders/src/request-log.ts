import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "pino";

/** Gathers what happens during one request, and writes it as one line when the request ends. */
export class RequestLog {
  readonly id: string = randomUUID();
  #facts: object = {};

  constructor(
    private readonly logger: Logger,
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
  ) {}

  note(facts: object): void {
    this.#facts = { ...this.#facts, ...facts };
  }

  write(): void {
    const { method, url } = this.request;
    const status = this.response.statusCode;
    this.logger[status < 500 ? "info" : "error"]({ request: this.id, status, ...this.#facts }, `${method} ${url}`);
  }
}
