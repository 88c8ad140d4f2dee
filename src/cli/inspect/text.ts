// The reports of `inspect`, for a terminal.
import type { Paint } from "../output";
import type {
  BeanReport,
  InspectReport,
  ReportedBean,
  ReportedCondition,
  ReportedDefinition,
  ReportedPosition,
  ReportedValue,
} from "./schemas";
import { formatTable, printable } from "./table";

const MOST_NEEDS_LISTED = 4;

const at = (position: ReportedPosition | undefined): string => (position ? `${position.file}:${position.line}` : "");

function beanRow(bean: ReportedBean, broken: ReadonlySet<string | undefined>): string[] {
  const { name, aliases, dependencies } = bean;
  const notes = [
    broken.has(name) && "error",
    bean.abstract && "abstract",
    bean.lazyInit && "lazy",
    bean.primary && "primary",
    ...aliases.map((alias) => `alias ${alias}`),
  ];
  const more = dependencies.length - MOST_NEEDS_LISTED;
  const needs = dependencies.slice(0, MOST_NEEDS_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
  const type = bean.type ?? bean.class ?? (bean.element === "bean" ? "" : `<${bean.element}>`);
  return [name, type, bean.scope, at(bean.position), notes.filter(Boolean).join(", "), needs];
}

function conditionTable(conditions: readonly ReportedCondition[], paint: Paint): string[] {
  const rows = conditions.map(({ subject, condition, outcome, reason }) => [subject, condition, outcome, reason]);
  return formatTable(["subject", "condition", "outcome", "reason"], rows, paint);
}

export function formatListing({ beans, errors, conditions }: InspectReport, paint: Paint): string[] {
  const broken = new Set(errors.map(({ bean }) => bean));
  const rows = beans.map((bean) => beanRow(bean, broken));
  const table = formatTable(["name", "type", "scope", "defined at", "notes", "needs"], rows, paint);
  return conditions.length === 0 ? table : [...table, "", ...conditionTable(conditions, paint)];
}

function headline({ kind, text, items, entries, chosen }: ReportedValue): string {
  if (kind === "text") return JSON.stringify(text);
  if (kind === "autowired") return chosen?.length ? "autowired" : "autowired, but no bean was chosen";
  if (kind === "unknown") return "(not known before the start)";
  const word = kind === "bean" ? "inner bean" : kind;
  if ((items ?? entries)?.length === 0) return `empty ${word}`;
  return text === undefined ? word : `${word} ${text}`;
}

/** Indented lines, each with a dim note at its end. */
class Outline {
  readonly lines: string[] = [];

  constructor(private readonly paint: Paint) {}

  heading(text: string): void {
    this.lines.push(...(this.lines.length > 0 ? [""] : []), this.paint("bold", printable(text)));
  }

  add(depth: number, text: string, ...notes: (string | false | undefined)[]): void {
    const note = notes.filter(Boolean).join(", ");
    const tail = note === "" ? "" : `  ${this.paint("dim", `(${printable(note)})`)}`;
    this.lines.push("  ".repeat(depth) + printable(text) + tail);
  }

  section<Item>(title: string, items: readonly Item[], add: (item: Item) => void): void {
    if (items.length > 0) this.heading(title);
    for (const item of items) add(item);
  }

  value(depth: number, label: string, value: ReportedValue): void {
    const { inheritedFrom, written, definition } = value;
    this.add(depth, `${label} ${headline(value)}`, at(value.position), inheritedFrom && `from parent ${inheritedFrom}`);
    const inside = depth + 1;
    const isOnePlaceholder = value.placeholders?.length === 1 && written === `\${${value.placeholders[0]!.key}}`;
    if (written !== undefined && !isOnePlaceholder) this.add(inside, `written as ${JSON.stringify(written)}`);
    for (const { key, source, position } of value.placeholders ?? []) {
      this.add(inside, `\${${key}} from ${at(position) || (source ?? "its default")}`);
    }
    for (const { bean, reason } of value.chosen ?? []) this.add(inside, `${bean}: ${reason}`);
    for (const item of value.items ?? []) this.value(inside, "-", item);
    for (const { key, value: item } of value.entries ?? []) this.value(inside, `${headline(key)} =`, item);
    if (value.target) this.value(inside, "of", value.target);
    if (!definition) return;
    this.settings(inside, definition);
    for (const member of [...definition.constructorArgs, ...definition.properties]) {
      this.value(inside, `${member.name} =`, member.value);
    }
  }

  settings(depth: number, { parents, settings, value }: ReportedDefinition): void {
    for (const { name, position } of parents) this.add(depth, `parent: ${name}`, at(position));
    for (const { name, value: text, inheritedFrom } of settings) {
      this.add(depth, `${name}: ${text}`, inheritedFrom && `from parent ${inheritedFrom}`);
    }
    if (value) this.value(depth, "value:", value);
  }
}

export function formatBean({ bean, errors }: BeanReport, paint: Paint): string[] {
  const { definition } = bean;
  const out = new Outline(paint);
  out.heading(bean.name);
  if (bean.position) out.add(1, `defined at: ${at(bean.position)}`);
  if (bean.aliases.length > 0) out.add(1, `aliases: ${bean.aliases.join(", ")}`);
  if (bean.type) out.add(1, `type: ${bean.type}`);
  out.settings(1, definition);
  if (!definition.settings.some(({ name }) => name === "scope")) out.add(1, `scope: ${bean.scope}`);
  out.section("Arguments", definition.constructorArgs, ({ name, value }) => out.value(1, `${name} =`, value));
  out.section("Properties", definition.properties, ({ name, value }) => out.value(1, `${name} =`, value));
  out.section("Advice, outermost first", bean.advice, ({ method, advice }) => {
    out.add(1, method);
    advice.forEach((one, index) => out.add(2, `${index + 1}. ${one}`));
  });
  out.section("Conditions", bean.conditions, ({ condition, outcome, reason }) => {
    out.add(1, `${condition}: ${outcome}`, reason);
  });
  out.section("Needed by", bean.neededBy, ({ bean: name, place, deferred, reason, position }) => {
    out.add(1, `${name}, as ${place}`, at(position), deferred && "at each use", reason && `autowired: ${reason}`);
  });
  out.section("Parent of", bean.children, (name) => out.add(1, name));
  const ownErrors = errors.filter((error) => error.bean === bean.name);
  out.section("Errors", ownErrors, ({ code, message, position }) => {
    out.add(1, `${code}: ${message.replaceAll("\n", " ")}`, at(position));
  });
  return out.lines;
}
