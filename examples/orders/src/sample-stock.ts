import type { OrderService } from "./order-service";

/** Something to order during development. */
export class SampleStock {
  stock = new Map<string, number>();

  constructor(private readonly orders: OrderService) {}

  load(): Promise<void> {
    return this.orders.setStock(Array.from(this.stock, ([sku, quantity]) => ({ sku, quantity })));
  }
}
