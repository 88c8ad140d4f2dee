import { isForbiddenMember } from "../expression/members";
import type { PathStep } from "./plan";

const STEP = /(?:^|\.)([^.[\]]+)|\[(?:'([^']*)'|"([^"]*)"|([^\]]+))\]/y;

/** The steps of "clazz.students[0].name", or why it is no path. */
export function parsePropertyPath(path: string): PathStep[] | string {
  const steps: PathStep[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < path.length || steps.length === 0;) {
    const match = STEP.exec(path);
    if (!match || (steps.length === 0 && !/^[^.[]/.test(path))) return `"${path}" is not a property name or path.`;
    const [, property, ...keys] = match;
    if (property === undefined) steps.push({ key: keys.find((key) => key !== undefined)! });
    else if (isForbiddenMember(property)) return `A property path may not use "${property}".`;
    else steps.push({ property });
  }
  return steps;
}

export function formatPath(steps: readonly PathStep[]): string {
  return steps.map((step, index) => ("key" in step ? `[${step.key}]` : `${index ? "." : ""}${step.property}`)).join("");
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** JavaBeans' rule: "Name" is "name", but "URL" stays. */
export function decapitalize(name: string): string {
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}
