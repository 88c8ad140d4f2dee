import { rollsBackOn } from "./rollback-rules";

class ShopError extends Error {}
class OutOfStockError extends ShopError {}

test.each([
  [[], [], true],
  [[], [ShopError], false],
  [[], [TypeError], true],
  [[Error], [ShopError], false],
  [[OutOfStockError], [ShopError], true],
  [[ShopError], ["ShopError"], true],
  [[], ["OutOfStock"], false],
  [[], ["com.shop.OutOfStock"], true],
  [["java.lang.Exception"], ["com.shop.ShopError"], false],
  [[], ["./errors#ShopError"], false],
  [[], ["Exception"], false],
  [["Throwable"], ["java.lang.RuntimeException"], false],
  [["java.lang.RuntimeException"], ["java.lang.Exception"], true],
])("rollbackFor %p and noRollbackFor %p: %p", (rollbackFor, noRollbackFor, expected) => {
  expect(rollsBackOn(new OutOfStockError(), { rollbackFor, noRollbackFor })).toBe(expected);
});

test("an error's own name counts", () => {
  const minified = Object.assign(new Error(), { name: "OutOfStockError" });
  expect(rollsBackOn(minified, { noRollbackFor: ["OutOfStockError"] })).toBe(false);
});

test.each([undefined, "Error", Object.create(null), {}])("%p matches no rule", (thrown) => {
  expect(rollsBackOn(thrown, { noRollbackFor: [Error, "Error", "Throwable"] })).toBe(true);
});
