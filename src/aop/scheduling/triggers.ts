// When a task runs next. Times are milliseconds on the wall clock for cron, and on a steady clock otherwise.
import { describeThrown } from "../../errors/format";
import { refuse } from "../refusal";
import type { Settings, Text } from "../settings";

export interface Trigger {
  readonly now: () => number;
  /** Unset: never again. `previous` is when the last run was due. */
  next(previous: number | undefined): number | undefined;
}

const steadyClock = (): number => performance.now();

function cronTrigger({ text, position }: Text, zone: Text | undefined): Trigger {
  if (text === "-") return { now: Date.now, next: () => undefined };
  const fields = text.split(/\s+/).length;
  if (fields !== 6 && !text.startsWith("@")) {
    const order = "second, minute, hour, day of the month, month, day of the week";
    refuse("invalid-value", `The cron expression "${text}" has ${fields} fields, but needs six: ${order}.`, position);
  }
  // The library would take a text with a colon for a date.
  if (text.includes(":")) refuse("invalid-value", `The cron expression "${text}" cannot hold a colon.`, position);
  const timezone = zone?.text || undefined;
  try {
    new Intl.DateTimeFormat("en", { timeZone: timezone });
  } catch {
    refuse("invalid-value", `There is no time zone "${timezone}".`, zone?.position);
  }
  const { Cron } = require("croner") as typeof import("croner");
  let cron: import("croner").Cron;
  try {
    // As in Spring, both day fields must match, and "0/5" is a step.
    cron = new Cron(text, { timezone, domAndDow: true, sloppyRanges: true });
  } catch (error) {
    refuse(
      "invalid-value",
      `The cron expression "${text}" is wrong. ${describeThrown(error).replace(/^.*CronPattern: /, "")}`,
      position,
    );
  }
  if (!cron.nextRun()) refuse("invalid-value", `The cron expression "${text}" never comes due.`, position);
  return { now: Date.now, next: (previous = 0) => cron.nextRun(new Date(Math.max(previous, Date.now())))?.getTime() };
}

function milliseconds(settings: Settings, name: string, least: number): number | undefined {
  const value = settings.number(name);
  if (value === undefined || value >= least) return value;
  refuse("invalid-value", `"${name}" must be at least ${least}, not ${value}.`, settings.text(name)!.position);
}

export function readTrigger(settings: Settings): Trigger {
  const cron = settings.text("cron");
  const [delay, rate] = [milliseconds(settings, "fixedDelay", 1), milliseconds(settings, "fixedRate", 1)];
  const initialDelay = milliseconds(settings, "initialDelay", 0);
  const zone = settings.text("zone");
  if ([cron, delay, rate].filter((given) => given !== undefined).length !== 1) {
    refuse("invalid-value", "A scheduled task needs exactly one of a cron expression, a fixed delay and a fixed rate.");
  }
  if (cron && initialDelay !== undefined)
    refuse("invalid-value", "An initial delay cannot be combined with a cron expression.");
  if (cron) return cronTrigger(cron, zone);
  if (zone) refuse("invalid-value", "A time zone means something only with a cron expression.", zone.position);
  return {
    now: steadyClock,
    next(previous) {
      const now = steadyClock();
      if (previous === undefined) return now + (initialDelay ?? 0);
      // After a long run the next starts at once, and the others that were missed are dropped.
      return rate === undefined ? now + delay! : Math.max(previous + rate, now);
    },
  };
}
