import { inspect } from "node:util";
import fc from "fast-check";
import { fuzzOptions } from "../../../test/support/fuzz";
import { BeansException } from "../../errors/exceptions";
import { parseDatabaseUrl } from "./database-url";
import { mysqlSettings } from "./mysql-settings";
import { pgSettings } from "./pg-settings";

const scheme = fc.constantFrom("jdbc:postgresql", "postgres", "jdbc:mysql", "mariadb");

function read(text: string) {
  const url = parseDatabaseUrl(text);
  return url.dialect === "mysql" ? mysqlSettings(url, {}) : pgSettings(url, {});
}

test("an encoded password comes through unchanged", () => {
  const property = fc.property(scheme, fc.string({ unit: "grapheme", minLength: 1 }), (prefix, password) => {
    const encoded = encodeURIComponent(password);
    expect(read(`${prefix}://u:${encoded}@host/db`).password).toBe(password);
    expect(read(`${prefix}://host/db?password=${encoded}`).password).toBe(password);
  });
  fc.assert(property, fuzzOptions());
});

test("any URL gives settings or our error, and neither puts a password where it is printed", () => {
  const password = fc.string({ unit: fc.constantFrom(..."/?#@:;=%[], 12", "sesame"), maxLength: 8 });
  const property = fc.property(scheme, password, fc.boolean(), (prefix, secret, inQuery) => {
    let printed: unknown;
    try {
      const url = inQuery ? `${prefix}://host/db?password=${secret}&sesame` : `${prefix}://u:${secret}&@host/db`;
      printed = { ...read(url), password: undefined };
    } catch (error) {
      expect(error).toBeInstanceOf(BeansException);
      printed = error;
    }
    expect(inspect(printed)).not.toContain("sesame");
  });
  fc.assert(property, fuzzOptions(1000));
});
