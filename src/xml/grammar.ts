import type { z } from "zod";
import type { Statement } from "../definitions/document";
import type { ErrorCode } from "../errors/codes";
import type { SourceSpan } from "../errors/position";
import { didYouMean, nearest } from "../errors/suggest";
import { checkValue, choicesOf, Namespace, type ElementDeclaration, type Particle } from "./declarations";
import type { NamespaceHandler } from "./namespace-handler";
import type { AttributeNode, ElementNode } from "./nodes";
import { codePointName, isBlank } from "./syntax";
import { BEANS_URI, isBeansNamespace, isForEditors } from "./uris";

interface AttributeRules {
  readonly schemas: ReadonlyMap<string, z.ZodType<string | undefined>>;
  readonly required: readonly string[];
}

const attributeRules = new WeakMap<ElementDeclaration, AttributeRules>();

function rulesOf(declaration: ElementDeclaration): AttributeRules {
  let rules = attributeRules.get(declaration);
  if (!rules) {
    const entries = Object.entries(declaration.attributes?.shape ?? {});
    const required = entries.filter(([, schema]) => !schema.safeParse(undefined).success).map(([name]) => name);
    attributeRules.set(declaration, (rules = { schemas: new Map(entries), required }));
  }
  return rules;
}

function listOf(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names.join("");
}

function tagsOf(particles: readonly Particle[]): string {
  return listOf(particles.flatMap(({ elements }) => elements.map((name) => `<${name.replace("beans:", "")}>`)));
}

/**
 * Checks elements against their declarations, as Spring does with its XSDs. It mends the tree as it goes: a misspelt
 * name becomes the one that was meant, and what cannot be mended is dropped. So one mistake gives one problem.
 */
export class Grammar {
  readonly problems: Statement[] = [];

  constructor(private readonly handlers: ReadonlyMap<string, NamespaceHandler>) {}

  /** Checks an element that has no declared parent. Returns whether it can be read. */
  check(element: ElementNode): boolean {
    const namespace = this.#namespaceOf(element);
    if (!namespace || namespace.unsupported.includes(element.localName)) return true;
    const declaration = namespace.elements.get(element.localName);
    if (!declaration) {
      const known = [...namespace.elements.keys(), ...namespace.unsupported];
      const message = `The ${namespace.prefix} namespace has no element <${element.name}>.`;
      return this.#respell(element, known, message) && this.check(element);
    }
    this.#attributes(element, declaration);
    if (declaration.content !== "text" && !isBlank(element.text)) this.#strayText(element);
    const particles = typeof declaration.content === "object" ? declaration.content : [];
    if (element.children.length > 0) this.#children(element, namespace, particles);
    for (const particle of particles) {
      if (!particle.required || element.damaged) continue;
      if (element.children.some((child) => this.#fits(child, particle, namespace))) continue;
      this.#error("invalid-element", `<${element.name}> needs ${tagsOf([particle])} inside it.`, element.position);
      element.damaged = true;
    }
    return true;
  }

  #namespaceOf({ namespaceURI }: ElementNode): Namespace | undefined {
    const handler = this.handlers.get(namespaceURI || BEANS_URI);
    return handler instanceof Namespace ? handler : undefined;
  }

  #attributes(element: ElementNode, declaration: ElementDeclaration): void {
    const rules = rulesOf(declaration);
    const kept = element.attributes.filter((attribute) => this.#attribute(attribute, element, declaration, rules));
    if (kept.length < element.attributes.length) Object.assign(element, { attributes: kept, damaged: true });
    for (const name of rules.required) {
      if (element.damaged || element.getAttributeNode(name)) continue;
      this.#error("invalid-element", `<${element.name}> needs the attribute "${name}".`, element.position);
      element.damaged = true;
    }
  }

  #attribute(
    attribute: AttributeNode,
    element: ElementNode,
    declaration: ElementDeclaration,
    { schemas }: AttributeRules,
  ): boolean {
    const { name, namespaceURI, position } = attribute;
    if (isForEditors(namespaceURI)) return true;
    if (namespaceURI !== "") {
      if (declaration.foreignAttributes && namespaceURI !== BEANS_URI) return true;
      const mend = schemas.has(attribute.localName) ? ` Write "${attribute.localName}", without the prefix.` : "";
      this.#error("unknown-attribute", `<${element.name}> cannot have the attribute "${name}".${mend}`, position);
      return false;
    }
    if (!schemas.has(attribute.localName)) {
      const names = [...schemas.keys()];
      const takes = names.length > 0 && names.length <= 8 ? ` It takes ${listOf(names)}.` : "";
      const hint = didYouMean(name, names) || takes;
      this.#error("unknown-attribute", `<${element.name}> has no attribute "${name}".${hint}`, position);
      const meant = nearest(name, names);
      if (meant === undefined || element.getAttributeNode(meant)) return false;
      attribute.localName = meant;
    }
    return this.#value(attribute, schemas.get(attribute.localName)!);
  }

  #value(attribute: AttributeNode, schema: z.ZodType<string | undefined>): boolean {
    const { name, value, position } = attribute;
    const checked = checkValue(schema, value);
    if (typeof checked === "string") {
      attribute.value = checked;
      if (checked === "1" && choicesOf(schema)?.includes("true")) {
        const message = `${name}="1" counts as false, as it does in Spring. Write "true" or "false".`;
        this.problems.push({ kind: "warning", problem: { code: "old-spelling", message, position } });
      }
      return true;
    }
    const choices = choicesOf(schema)?.filter((choice) => !/^[01]$/.test(choice));
    const wanted = choices ? listOf(choices.map((choice) => `"${choice}"`)) : checked.issues[0]!.message;
    const hint = /\$[{<]/.test(value) ? " Placeholders are not filled in here." : didYouMean(value, choices ?? []);
    this.#error("invalid-attribute", `"${name}" must be ${wanted}.${hint}`, position);
    const meant = nearest(value, choices ?? []);
    if (meant !== undefined) attribute.value = meant;
    return meant !== undefined;
  }

  #fits(child: ElementNode, { elements, foreign }: Particle, parent: Namespace): boolean {
    const namespace = this.#namespaceOf(child);
    if (namespace === parent) return elements.includes(child.localName);
    if (isBeansNamespace(child.namespaceURI)) return elements.includes(`beans:${child.localName}`);
    if (namespace && elements.includes(`${namespace.prefix}:${child.localName}`)) return true;
    return foreign === true;
  }

  /** An element of the parent's own namespace may still fit as a foreign one, as <util:list> does in <util:list>. */
  #stepFor(child: ElementNode, particles: readonly Particle[], parent: Namespace, from: number): number {
    for (let step = from; step < particles.length; step++) {
      if (this.#fits(child, particles[step]!, parent)) return step;
      if (particles[step]!.foreign && !isBeansNamespace(child.namespaceURI)) return step;
    }
    return -1;
  }

  #children(element: ElementNode, namespace: Namespace, particles: readonly Particle[]): void {
    let step = 0;
    let previous: ElementNode | undefined;
    const accept = (child: ElementNode): boolean => {
      const found = this.#stepFor(child, particles, namespace, step);
      if (found < 0 && this.#stepFor(child, particles, namespace, 0) < 0) {
        return this.#misfit(child, element, particles) && accept(child);
      }
      if (found < 0) {
        const message = `<${child.name}> must come before <${previous!.name}> in <${element.name}>. Move it up.`;
        this.#error("invalid-element", message, child.position);
      } else if (found === step && previous && particles[step]!.atMostOne) {
        const mend = particles[step]!.foreign ? "For several values, use a <list>." : "Remove one.";
        const message = `<${element.name}> already holds <${previous.name}>, and takes only one. ${mend}`;
        this.#error("invalid-element", message, child.position);
        return false;
      } else [step, previous] = [found, child];
      return this.check(child);
    };
    const kept = element.children.filter(accept);
    if (kept.length < element.children.length) Object.assign(element, { children: kept, damaged: true });
  }

  /** Reports a child that fits nowhere in its parent. Returns whether it was respelt as one that does. */
  #misfit(child: ElementNode, parent: ElementNode, particles: readonly Particle[]): boolean {
    const namespace = this.#namespaceOf(child);
    const takes = particles.length > 0 ? `It takes ${tagsOf(particles)}.` : "It takes no elements.";
    if (!namespace || namespace.elements.has(child.localName)) {
      this.#error("invalid-element", `<${parent.name}> cannot hold <${child.name}>. ${takes}`, child.position);
      return false;
    }
    const prefix = namespace === this.#namespaceOf(parent) ? "" : `${namespace.prefix}:`;
    const allowed = particles
      .flatMap(({ elements }) => elements)
      .filter((name) => name.startsWith(prefix))
      .map((name) => name.slice(prefix.length))
      .filter((name) => !name.includes(":"));
    return this.#respell(child, allowed, `There is no element <${child.name}> in <${parent.name}>.`, ` ${takes}`);
  }

  #respell(element: ElementNode, candidates: readonly string[], message: string, otherwise = ""): boolean {
    const hint = didYouMean(element.localName, candidates) || otherwise;
    this.#error("unknown-element", message + hint, element.position);
    const meant = nearest(element.localName, candidates);
    if (meant !== undefined) element.localName = meant;
    return meant !== undefined;
  }

  #strayText(element: ElementNode): void {
    const invisible = /^[ \t\n\r]*([^\P{White_Space} \t\n\r]|\p{Cf})/u.exec(element.text)?.[1];
    const takesValue = /^(property|constructor-arg|entry|key|list|set|array)$/.test(element.localName);
    const mend = takesValue ? "Put it in a <value>." : "Remove it, or put it in a comment: <!-- … -->.";
    const message = invisible
      ? `<${element.name}> holds the invisible character ${codePointName(invisible)}. Replace it with an ordinary space.`
      : `<${element.name}> cannot hold text. ${mend}`;
    this.#error("invalid-element", message, firstText(element));
    element.damaged = true;
  }

  #error(code: ErrorCode, message: string, position: SourceSpan): void {
    this.problems.push({ kind: "error", problem: { code, message, position } });
  }
}

/** The parser keeps no offsets for text, so they are looked up in the gaps between the children. */
function firstText({ position, children, end }: ElementNode): SourceSpan {
  const { source } = position;
  const pieces = /<!--[^]*?-->|<\?[^]*?\?>|(<!\[CDATA\[|[^ \t\n<][^\n<]*)|<[^]*/g;
  let from = position.end;
  for (const next of [...children, undefined]) {
    for (const { 1: text, index } of source.text.slice(from, next?.position.start ?? end).matchAll(pieces)) {
      if (text) return source.span(from + index, from + index + text.length);
    }
    from = next?.end ?? end;
  }
  return position;
}
