import { readProperty } from "./members";

class Account {
  #balance = 1;
  unset: unknown = undefined;
  get balance() {
    return this.#balance;
  }
  isOpen() {
    return true;
  }
}

test("reads getters, accessors, fields and keys", () => {
  const read = (name: string) => readProperty(new Account(), name);
  expect(["balance", "open", "unset", "other"].map(read)).toStrictEqual([
    { value: 1 },
    { value: true },
    { value: undefined },
    undefined,
  ]);
  expect(readProperty(new Map([["constructor", 1]]), "constructor")).toEqual({ value: 1 });
});

test("reads through a proxy that only traps get", () => {
  expect(readProperty(new Proxy({}, { get: (_, name) => (name === "a" ? 1 : undefined) }), "a")).toEqual({ value: 1 });
});

test.each(["constructor", "__proto__", "prototype", "__lookupGetter__", "hasOwnProperty", "call"])(
  "hides %s",
  (name) => {
    for (const target of [new Account(), Account, {}, [], "text", 1, null]) {
      expect(readProperty(target, name)).toBeUndefined();
    }
  },
);
