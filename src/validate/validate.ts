import { XML_OPTION_RULES } from "../context/xml-application-context";
import { ERROR_CODES, WARNING_CODES } from "../errors/codes";
import { exceptionFor } from "../errors/exceptions";
import { checkOptions, RULES, type OptionRules } from "../factory/options";
import { kindOf } from "./bean-files";
import { Check } from "./check-contexts";
import type { ValidateOptions, ValidationResult } from "./diagnostic";
import { toDiagnostic } from "./report";

const OPTION_RULES: OptionRules = {
  ...XML_OPTION_RULES,
  assume: RULES.strings,
  allProfiles: RULES.boolean,
  noClasses: RULES.boolean,
  rules: RULES.record,
};

const LEVELS: readonly unknown[] = ["error", "warning", "off"];

const LEVEL_RULES: OptionRules = Object.fromEntries(
  [...ERROR_CODES, ...WARNING_CODES].map((code) => [
    code,
    ['"error", "warning" or "off"', (value) => LEVELS.includes(value)],
  ]),
);

export function validateFiles(files: string | readonly string[], options: ValidateOptions): ValidationResult {
  const locations = [files].flat();
  if (locations.length === 0 || !locations.every((location) => typeof location === "string" && location !== "")) {
    throw exceptionFor({
      code: "invalid-options",
      message: `validate needs the names of bean files, as in validate("beans.xml").`,
    });
  }
  checkOptions(options, OPTION_RULES);
  checkOptions(options.rules ?? {}, LEVEL_RULES, "rules.");
  const check = new Check({ ...options, optionsFor: () => options });
  const folders = locations.filter((location) => kindOf(location) === "folder");
  const named = locations.filter((location) => !folders.includes(location));
  if (named.length > 0) check.together(named);
  check.apart(folders.flatMap((folder) => check.find(folder)).filter((file) => !check.report.files.has(file)));
  return { diagnostics: check.report.entries().map(toDiagnostic) };
}
