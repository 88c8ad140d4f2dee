import type { AutowireMode, DependencyCheck } from "../definitions/bean-definition";
import type { ElementNode } from "./nodes";

/** The `default-*` attributes in force inside one `<beans>`. */
export interface BeanDefaults {
  readonly lazyInit: boolean;
  readonly merge: boolean;
  readonly autowire: AutowireMode;
  readonly dependencyCheck: DependencyCheck;
  readonly autowireCandidates?: readonly string[];
  readonly initMethod?: string;
  readonly destroyMethod?: string;
}

export const NO_DEFAULTS: BeanDefaults = { lazyInit: false, merge: false, autowire: "no", dependencyCheck: "none" };

/** An attribute whose choices the grammar has checked, where "default" is as good as leaving it out. */
export function choice<Choice extends string>(element: ElementNode, name: string, fallback: Choice): Choice {
  const value = element.getAttribute(name);
  return value === undefined || value === "default" ? fallback : (value as Choice);
}

export function isTrue(element: ElementNode, name: string, fallback = false): boolean {
  return choice<string>(element, name, fallback ? "true" : "false") === "true";
}

export function readDefaults(beans: ElementNode, outer: BeanDefaults): BeanDefaults {
  const candidates = beans.getAttribute("default-autowire-candidates");
  return {
    lazyInit: isTrue(beans, "default-lazy-init", outer.lazyInit),
    merge: isTrue(beans, "default-merge", outer.merge),
    autowire: choice(beans, "default-autowire", outer.autowire),
    // The one default that Spring does not hand down to a nested <beans>.
    dependencyCheck: choice<DependencyCheck>(beans, "default-dependency-check", "none"),
    autowireCandidates: candidates === "" ? [] : (candidates?.split(",") ?? outer.autowireCandidates),
    initMethod: (beans.getAttribute("default-init-method") ?? outer.initMethod) || undefined,
    destroyMethod: (beans.getAttribute("default-destroy-method") ?? outer.destroyMethod) || undefined,
  };
}

/** Whether a name fits a pattern in which "*" stands for any text. */
export function matchesWildcards(pattern: string, name: string): boolean {
  const [first, ...middle] = pattern.split("*") as [string, ...string[]];
  const last = middle.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const part of middle) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}
