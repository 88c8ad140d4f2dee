import type { JdbcTemplate } from "beanwire/sql";
import type { Item, Order, OrderStore } from "./orders";

export class SqlOrderStore implements OrderStore {
  constructor(private readonly jdbc: JdbcTemplate) {}

  createTables(): Promise<void> {
    return this.jdbc.execute(`
      create table if not exists stock (sku text primary key, quantity integer not null);
      create table if not exists order_items (order_id text not null, sku text not null, quantity integer not null);
      create index if not exists order_items_by_order on order_items (order_id)`);
  }

  stock(): Promise<Item[]> {
    return this.jdbc.query<Item>("select sku, quantity from stock order by sku");
  }

  async setStock({ sku, quantity }: Item): Promise<void> {
    const sql = "insert into stock values (?, ?) on conflict (sku) do update set quantity = excluded.quantity";
    await this.jdbc.update(sql, sku, quantity);
  }

  async takeFromStock({ sku, quantity }: Item): Promise<boolean> {
    const sql = "update stock set quantity = quantity - ? where sku = ? and quantity >= ?";
    return (await this.jdbc.update(sql, quantity, sku, quantity)) === 1;
  }

  async add({ id, items }: Order): Promise<void> {
    const rows = items.map(({ sku, quantity }) => [id, sku, quantity]);
    await this.jdbc.batchUpdate("insert into order_items values (?, ?, ?)", rows);
  }

  async find(id: string): Promise<Order | undefined> {
    const items = await this.jdbc.query<Item>(
      "select sku, quantity from order_items where order_id = ? order by sku",
      id,
    );
    return items.length > 0 ? { id, items } : undefined;
  }
}
