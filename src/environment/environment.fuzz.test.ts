import fc from "fast-check";
import { fuzzOptions } from "../../test/support/fuzz";
import { Environment } from "./environment";
import { matchesProfiles } from "./profiles";

const soupOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 16 }).map((parts) => parts.join(""));
const placeholders = soupOf("${", "$<", "}", ">", "{", "<", ":", "\\", "$", "k1", "k2", "k3", "${k1}", "$<k2>");

test("any text resolves, or meets a cycle or a limit", () => {
  const property = fc.property(placeholders, placeholders, placeholders, (written, k1, k2) => {
    const { text, used, problem } = new Environment({ properties: { k1, k2 } }).resolver().resolve(written);
    expect([undefined, "circular-placeholder", "limit-exceeded"]).toContain(problem?.code);
    if (used.length === 0) expect(text).toBe(written);
  });
  fc.assert(property, fuzzOptions(1000));
});

test("escaping protects any text", () => {
  const environment = new Environment({ properties: { k1: "x" } });
  const property = fc.property(placeholders, (text) => {
    expect(environment.resolveRequiredPlaceholders(text.replace(/\$[{<]/g, "\\$&"))).toBe(text);
  });
  fc.assert(property, fuzzOptions());
});

test("whether a profile expression is valid does not depend on what is active", () => {
  const property = fc.property(soupOf(..."ab!&|(),; "), (expression) => {
    const [all, none] = [true, false].map((active) => matchesProfiles(expression, () => active));
    if (typeof all === "boolean") expect(typeof none).toBe("boolean");
    else expect(none).toEqual(all);
  });
  fc.assert(property, fuzzOptions(1000));
});
