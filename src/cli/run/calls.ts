// --call and --get.
import type { ApplicationContext } from "../../context/application-context";
import { exceptionFor } from "../../errors/exceptions";
import { MASK, isSecretName, maskValue } from "../../errors/secrets";
import { didYouMean } from "../../errors/suggest";
import { isForbiddenMember } from "../../expression/members";
import { convertForSignatures } from "../../factory/call-arguments";
import { methodOf } from "../../factory/user-calls";
import { UNTYPED, type Signature } from "../../types/model";
import { findMember, isCallable, membersOf, withoutNull } from "../../types/relations";
import { isMap, isObject, isSet, typeOfValue } from "../../wiring/runtime-types";
import { UsageError } from "../output";

export interface Call {
  readonly bean: string;
  readonly method: string;
  readonly args: readonly string[];
}

export function parseCall([target = "", ...args]: readonly string[]): Call {
  const dot = target.lastIndexOf(".");
  if (dot <= 0 || dot === target.length - 1) throw new UsageError(`--call needs bean.method, but got "${target}".`);
  return { bean: target.slice(0, dot), method: target.slice(dot + 1), args };
}

/** An argument in JSON's brackets is read as JSON, where its parameter does not take text. */
function readArgument(text: string, index: number, signatures: readonly Signature[]): unknown {
  const structured = signatures.some(({ parameters }) => {
    const type = withoutNull((parameters[index] ?? parameters.at(-1))?.type ?? UNTYPED);
    return /^(object|array|set|tuple|map|record)$/.test(type.kind);
  });
  if (!structured || !/^\s*[[{]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text; // The conversion of the text says what is wrong with it.
  }
}

export async function callMethod(context: ApplicationContext, { bean: name, method, args }: Call): Promise<unknown> {
  const { wiring, classes, requests } = context.engine;
  const { value: bean } = await requests.runAsync((from) => context.engine.obtain(name, from));
  const types = [wiring.typeOfBean(name) ?? UNTYPED, typeOfValue(classes, bean)];
  const target = isForbiddenMember(method) ? undefined : methodOf(bean, method);
  if (!target) {
    const known = types
      .flatMap((type) => membersOf(classes, type)?.filter(isCallable) ?? [])
      .map((member) => member.name);
    const message = `The bean "${name}" has no method "${method}".${didYouMean(method, known)}`;
    throw exceptionFor({ code: "unknown-method", message });
  }
  const signatures = types.map((type) => findMember(classes, type, method)?.signatures).find(Boolean) ?? [];
  const values = args.map((text, index) => readArgument(text, index, signatures));
  return await target.apply(bean, convertForSignatures(wiring, `${name}.${method}`, signatures, values));
}

function toJson(value: unknown, key: string, around: readonly object[], mask: boolean): unknown {
  if (mask && isSecretName(key) && (typeof value === "string" || typeof value === "number")) return MASK;
  if (typeof value === "string") return mask ? maskValue(value) : value;
  if (typeof value === "bigint" || value instanceof RegExp) return String(value);
  if (!isObject(value) || typeof value === "function") return value;
  if (around.includes(value)) return "[Circular]";
  const inner = (item: unknown, name: string): unknown => toJson(item, name, [...around, value], mask);
  const own = methodOf(value, "toJSON")?.call(value);
  if (own !== undefined && own !== value) return inner(own, key);
  if (value instanceof Error) return String(value);
  if (Array.isArray(value) || isSet(value)) return Array.from(value, (item) => inner(item, key));
  const entries = isMap(value) ? [...value] : Object.entries(value);
  if (entries.some(([name]) => isObject(name))) return entries.map((entry) => inner(entry, key));
  return Object.fromEntries(entries.map(([name, item]) => [String(name), inner(item, String(name))]));
}

/** A string as it is, nothing for undefined, and anything else as JSON. `mask` hides the secrets among a bean's fields. */
export function formatResult(value: unknown, mask: boolean): string {
  if (typeof value === "string" || typeof value === "bigint") return `${value}\n`;
  const json = JSON.stringify(toJson(value, "", [], mask), undefined, 2) as string | undefined;
  return json === undefined ? "" : `${json}\n`;
}
