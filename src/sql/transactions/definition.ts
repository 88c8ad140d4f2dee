import { ISOLATIONS, PROPAGATIONS, type TransactionDefinition } from "../../aop/transactions/definition";
import { checkChoice, invalidSetting, LONGEST_DELAY } from "../failures";

export * from "../../aop/transactions/definition";

export function checkTimeout(name: string, seconds: number): void {
  const longest = Math.floor(LONGEST_DELAY / 1000);
  if (seconds === -1 || (typeof seconds === "number" && seconds >= 0 && seconds <= longest)) return;
  throw invalidSetting(`${name} must be from 0 to ${longest} seconds, or -1, not ${JSON.stringify(seconds)}.`);
}

export function checkDefinition(definition: TransactionDefinition): void {
  checkChoice("propagation", definition.propagation ?? "REQUIRED", PROPAGATIONS);
  checkChoice("isolation", definition.isolation ?? "DEFAULT", Object.keys(ISOLATIONS));
  checkTimeout("timeout", definition.timeout ?? -1);
  const isPattern = (rule: unknown): boolean =>
    typeof rule === "function" || (typeof rule === "string" && rule.trim() !== "");
  for (const name of ["rollbackFor", "noRollbackFor"] as const) {
    const rules = definition[name] ?? [];
    if (!Array.isArray(rules) || !rules.every(isPattern)) {
      throw invalidSetting(`${name} must be an array of error classes and names.`);
    }
  }
}
