import fc from "fast-check";
import { fuzzOptions } from "../../test/support/fuzz";
import { BeansException } from "../errors/exceptions";
import { parseLocale } from "./locales";
import { formatMessage } from "./message-format";

const pieces = [..."{}}}'0,#|<.;E%¤yMz -", "{0,number,", "{0,date,", "{0,choice,", "{0}", "0#", "1<"];
const pattern = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
const argument = fc.oneof(fc.double(), fc.bigInt(), fc.date(), fc.anything({ withNullPrototype: true }));
const locale = fc.oneof(fc.constantFrom("en_US", "de", "ar-EG", "zh_Hant_TW", "es-419", ""), fc.string());

test("any pattern, argument and locale give text or one of our errors", () => {
  const property = fc.property(pattern, argument, locale, (text, value, name) => {
    try {
      return typeof formatMessage(text, [value], parseLocale(name)) === "string";
    } catch (error) {
      if (error instanceof BeansException) return true;
      throw error;
    }
  });
  fc.assert(property, fuzzOptions(2000));
});
