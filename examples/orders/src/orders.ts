export interface Item {
  readonly sku: string;
  readonly quantity: number;
}

export interface Order {
  readonly id: string;
  readonly items: readonly Item[];
}

export interface OrderStore {
  stock(): Promise<Item[]>;
  setStock(item: Item): Promise<void>;
  /** False where there is not enough. */
  takeFromStock(item: Item): Promise<boolean>;
  add(order: Order): Promise<void>;
  find(id: string): Promise<Order | undefined>;
}

export class OutOfStock extends Error {
  constructor({ sku, quantity }: Item) {
    super(`There are fewer than ${quantity} of "${sku}" in stock.`);
  }
}
