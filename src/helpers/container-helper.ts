import type { DefinitionHost } from "../definitions/host";
import { DefinitionRewriter } from "../definitions/rewrite";
import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { removeEscapes } from "../environment/placeholders";

/** A bean factory, as far as helpers need one. */
export interface HostHolder {
  /** @internal */
  readonly host: DefinitionHost;
}

/** Lists the places of both look-ups once. */
function bothNotFound(first: Problem, second: Problem): Problem {
  const lines = new Set([...first.message.split("\n"), ...second.message.split("\n").slice(1)]);
  return { ...first, message: [...lines].join("\n") };
}

/** A bean of the container's own, which knows the factory and its place in the XML. */
export abstract class ContainerHelper {
  #host: DefinitionHost | undefined;
  #beanName: string | undefined;

  setBeanFactory(factory: HostHolder): void {
    this.#host = factory.host;
  }

  setBeanName(name: string): void {
    this.#beanName = name;
  }

  /** @internal */
  protected get ownName(): string | undefined {
    return this.#beanName;
  }

  /** @internal */
  protected get host(): DefinitionHost {
    if (this.#host) return this.#host;
    const message = `${this.constructor.name} works only as a bean, since it needs its container.`;
    throw exceptionFor({ code: "invalid-options", message });
  }

  /** @internal Where one of these properties is set, or else where the bean is. */
  protected placeOf(properties: readonly string[], text?: string): SourcePosition | undefined {
    const own = this.#beanName === undefined ? undefined : this.host.registry.definitions.get(this.#beanName);
    if (own) return own.properties.findLast(({ name }) => properties.includes(name))?.position ?? own.position;
    return text === undefined ? undefined : this.#placeOfText(text);
  }

  /** @internal A bare location is looked for on the classpath, and then beside the XML file. */
  protected findFiles(location: string, place: () => SourcePosition | undefined): string[] | Problem {
    const { resources } = this.host;
    const found = resources.resolve(location);
    if (Array.isArray(found) && found.length > 0) return found;
    const xmlFile = place()?.file;
    if (xmlFile === undefined) return found;
    const beside = resources.resolve(location, xmlFile);
    if (Array.isArray(beside)) return beside.length > 0 ? beside : found;
    return Array.isArray(found) ? found : bothNotFound(found, beside);
  }

  /** @internal A location with its placeholders filled in from the environment, since no configurer has run yet. */
  protected resolveLocation(written: string): string | Problem {
    const resolver = this.host.environment.resolver();
    const { text, missing, problem } = resolver.resolve(written);
    return problem ?? (missing[0] ? resolver.describeMissing(missing[0]) : removeEscapes(text));
  }

  /** An inner bean is not in the registry, so it is found by a text that it holds. */
  #placeOfText(wanted: string): SourcePosition | undefined {
    const { registry, limits } = this.host;
    let found: SourcePosition | undefined;
    const search = new DefinitionRewriter((text, position) => {
      if (text.split(",").some((part) => part.trim() === wanted.trim())) found ??= position;
      return undefined;
    }, limits);
    for (const definition of registry.definitions.values()) if (!found) search.changesTo(definition);
    return found;
  }
}
