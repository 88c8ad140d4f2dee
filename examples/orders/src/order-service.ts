import { randomUUID } from "node:crypto";
import { OutOfStock, type Item, type Order, type OrderStore } from "./orders";
import type { RequestLog } from "./request-log";

/** beans.xml makes each method a transaction. */
export class OrderService {
  constructor(
    private readonly store: OrderStore,
    private readonly log: RequestLog,
  ) {}

  /** Takes every item from stock, or none. */
  async place(items: readonly Item[]): Promise<Order> {
    // Locking rows in one order keeps two orders from waiting for each other.
    const order = { id: randomUUID(), items: items.toSorted((a, b) => a.sku.localeCompare(b.sku)) };
    for (const item of order.items) {
      if (!(await this.store.takeFromStock(item))) throw new OutOfStock(item);
    }
    await this.store.add(order);
    this.log.note({ order: order.id });
    return order;
  }

  findOrder(id: string): Promise<Order | undefined> {
    return this.store.find(id);
  }

  findStock(): Promise<Item[]> {
    return this.store.stock();
  }

  async setStock(items: readonly Item[]): Promise<void> {
    for (const item of items) await this.store.setStock(item);
  }
}
