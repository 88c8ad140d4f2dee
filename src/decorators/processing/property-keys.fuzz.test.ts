import fc from "fast-check";
import { fuzzOptions } from "../../../test/support/fuzz";
import { PropertyKeys } from "./property-keys";

const sourceOf = (keys: string[]) => ({ name: "test", keys: () => keys, getProperty: () => "value" });
const word = fc.stringMatching(/^[a-z]{2,6}$/);
const words = fc.array(word, { minLength: 1, maxLength: 3 });
const camel = ([first, ...rest]: string[]) => first + rest.map((one) => one[0]!.toUpperCase() + one.slice(1)).join("");

test("every relaxed spelling of a key is found, and a longer key is not", () => {
  const property = fc.property(fc.array(words, { minLength: 1, maxLength: 3 }), (parts) => {
    const spelled = (within: string, between: string) => parts.map((part) => part.join(within)).join(between);
    const wanted = parts.map(camel).join(".");
    const spellings = [
      wanted,
      spelled("-", "."),
      spelled("_", "."),
      spelled("_", "_").toUpperCase(),
      spelled("", "_").toUpperCase(),
    ];
    for (const key of spellings) {
      expect(PropertyKeys.under([sourceOf([key])], wanted).exact?.key).toBe(key);
      expect(PropertyKeys.under([sourceOf([`${key}X`])], wanted).isEmpty).toBe(true);
    }
  });
  fc.assert(property, fuzzOptions());
});

test("any keys and prefix give items and entries that come from those keys", () => {
  const piece = fc.constantFrom("a", "A", ".", "_", "-", "[", "]", "0", "1", "(", "\\", "*", "__proto__", "é");
  const text = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(""));
  const property = fc.property(fc.array(text), text, fc.boolean(), (keys, prefix, whole) => {
    const found = PropertyKeys.under([sourceOf(keys)], prefix);
    for (const { matches } of [found, ...found.items(), ...found.entries(whole).values()]) {
      for (const { key, rest } of matches) expect(keys.includes(key) && rest.length <= key.length + 1).toBe(true);
    }
  });
  fc.assert(property, fuzzOptions());
});
