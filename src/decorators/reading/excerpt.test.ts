import { excerpt } from "./excerpt";

test("a password is masked even where the cut falls inside it", () => {
  const shown = excerpt(`connect(\n  "postgres://reporting:${"s3cret".repeat(10)}@db/shop")`);
  expect(shown).toBe('connect( "postgres://reporting:******@db/shop")');
});

test("a long argument is cut", () => {
  expect(excerpt("x".repeat(61))).toBe(`${"x".repeat(60)}…`);
});
