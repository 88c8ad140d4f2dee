import { childValues, type TextValue, type Value } from "../../definitions/values";
import { isSecretName } from "../../errors/secrets";
import type { BeanNode } from "../../wiring/plan";
import type { Analysis } from "../analysis-types";

/** Narrower than what is masked: "passwordParameter" and "tokenUrl" only mention a secret. */
const ENDS_AS_SECRET =
  /(passw(or)?d|passphrase|pwd|pass|secret|key|credentials?|(access|api|auth|bearer)[-_.]?token)$/i;
const URL_WITH_PASSWORD = /:\/\/[^\s:/@]*:[^\s/@]+@|[?&;]password=[^\s&;]/i;
const PLACEHOLDER = /\$\{[^}]*\}|\$<[^>]*>/g;
const WITH_DEFAULT = /^\$[{<][^:$]+:[^$]+[}>]$/;

function holdsPassword(name: string, { text, written = text }: TextValue): boolean {
  if (written.includes("#{")) return false;
  // A placeholder may stand for the host or the user, but not for the password.
  const inUrl = URL_WITH_PASSWORD.exec(written.includes("$") ? written.replace(PLACEHOLDER, "\0") : written);
  if (inUrl) return !/\0@?$/.test(inUrl[0]);
  if (!ENDS_AS_SECRET.test(name) || !isSecretName(name)) return false;
  if (/\$[{<]/.test(written)) return WITH_DEFAULT.test(written.trim());
  return !/^\s*(true|false|ENC\(.*\)|\{\w+\}.*|(classpath|file):.*)?\s*$/i.test(written);
}

function namedValues({ definition, plan }: BeanNode): [name: string, value: Value][] {
  const { properties, constructorArguments: written, value } = definition;
  // An argument's rank is its index as written, less their number if it has an index attribute.
  const parameterAt = (index: number): string | undefined =>
    plan?.args.find(({ rank }) => rank === index || rank === index - written.length)?.name;
  const values = properties.map((property): [string, Value] => [property.name.replace(/\]$/, ""), property.value]);
  for (const [index, argument] of written.entries())
    values.push([argument.name ?? parameterAt(index) ?? "", argument.value]);
  if (value) values.push(["", value]);
  return values;
}

export function check(analysis: Analysis): void {
  const { documents } = analysis.loader;
  for (const node of analysis.nodes) {
    const values = namedValues(node);
    for (const [name, value] of values) {
      if ("entries" in value)
        for (const [key, item] of value.entries) values.push([key.kind === "text" ? key.text : "", item]);
      else for (const child of childValues(value)) values.push([name, child]);
      const { position } = value;
      // A value from a property-override file is where a password belongs.
      if (value.kind !== "text" || !position || !holdsPassword(name, value) || !documents.has(position.file)) continue;
      const message = `${name ? `The value of "${name}"` : "This value"} puts a secret into the file. Write a placeholder with no default, and supply its value from the environment.`;
      analysis.warn({ code: "literal-password", message, position }, node);
    }
  }
}
