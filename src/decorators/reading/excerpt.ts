import { maskValue } from "../../errors/secrets";

const LONGEST = 60;

/** A decorator's argument as a message may show it. It is masked first, since a cut could hide where a secret ends. */
export function excerpt(source: string): string {
  const text = maskValue(source.replace(/\s+/g, " "));
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}
