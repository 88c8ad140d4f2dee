import type { IncomingMessage, ServerResponse } from "node:http";
import type { OrderService } from "./order-service";
import { OutOfStock } from "./orders";
import { BadRequest, readItems } from "./read-items";
import type { RequestLog } from "./request-log";

type Answer = readonly [status: number, body: unknown];

export class OrderApi {
  constructor(
    private readonly orders: OrderService,
    private readonly log: RequestLog,
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader("X-Request-Id", this.log.id);
    const [status, body] = await this.#route(request).catch((error: unknown) => this.#failure(error));
    response.writeHead(status, { "Content-Type": "application/json" }).end(`${JSON.stringify(body)}\n`);
  }

  async #route(request: IncomingMessage): Promise<Answer> {
    const route = `${request.method} ${request.url}`;
    if (route === "POST /orders") return [201, await this.orders.place(await readItems(request, 1))];
    if (route === "GET /stock") return [200, await this.orders.findStock()];
    if (route === "PUT /stock") {
      await this.orders.setStock(await readItems(request, 0));
      return [200, await this.orders.findStock()];
    }
    const id = /^GET \/orders\/([\w-]+)$/.exec(route)?.[1];
    const order = id && (await this.orders.findOrder(id));
    return order ? [200, order] : [404, { error: "Not found." }];
  }

  #failure(error: unknown): Answer {
    if (error instanceof BadRequest) return [400, { error: error.message }];
    if (error instanceof OutOfStock) return [409, { error: error.message }];
    this.log.note({ err: error });
    return [500, { error: "Something went wrong." }];
  }
}
