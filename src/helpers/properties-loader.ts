import { BeansException } from "../errors/exceptions";
import { displayPath } from "../errors/format";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { propertyFormatOf, readPropertyFile, type PropertyFormat } from "../resources/property-files";
import { isRemote } from "../resources/resource-loader";
import { ContainerHelper } from "./container-helper";

const LOCATION_PROPERTIES = ["location", "locations"];

/** @internal The entries of one file, or of properties that are written in the XML. */
export interface PropertySet {
  readonly name: string;
  readonly format?: PropertyFormat;
  readonly entries: ReadonlyMap<string, { readonly value: string; readonly position?: SourcePosition }>;
}

/** @internal */
export interface LoadedProperties {
  /** A later one overrides an earlier one. */
  readonly sets: readonly PropertySet[];
  /** False where a file could not be read, and that has been reported. */
  readonly complete: boolean;
}

/** What the helpers that read property files have in common. */
export abstract class PropertiesLoaderSupport extends ContainerHelper {
  /** A later file overrides an earlier one. */
  locations: string[] = [];
  fileEncoding?: string;
  ignoreResourceNotFound: boolean = false;
  propertiesArray: Record<string, string>[] = [];
  /** Whether `properties` win over the files, and both over the environment. */
  localOverride: boolean = false;

  setLocation(location: string): void {
    this.locations = [location];
  }

  setProperties(properties: Record<string, string>): void {
    this.propertiesArray = [properties];
  }

  /** @internal */
  protected load(): LoadedProperties {
    const files = (this.locations ?? []).flatMap((location) => this.#loadLocation(location ?? ""));
    const read = files.filter((file) => file !== undefined);
    const local = (this.propertiesArray ?? []).map((properties) => this.#localSet(properties ?? {}));
    return {
      sets: this.localOverride ? [...read, ...local] : [...local, ...read],
      complete: !files.includes(undefined),
    };
  }

  #localSet(properties: Record<string, string>): PropertySet {
    const position = this.placeOf(["properties", "propertiesArray"]);
    const given = Object.entries(properties).filter(([, value]) => value !== null && value !== undefined);
    const entries = new Map(given.map(([key, value]) => [key, { value: String(value), position }]));
    return { name: "localProperties", entries };
  }

  /** Undefined stands for a file that could not be read. */
  #loadLocation(written: string): (PropertySet | undefined)[] {
    const { problems, unresolved } = this.host;
    if (unresolved.has(written)) return [undefined];
    const place = (): SourcePosition | undefined => this.placeOf(LOCATION_PROPERTIES, written);
    const fail = (problem: Problem): undefined[] => {
      problems.error({ ...problem, position: problem.position ?? place() });
      return [undefined];
    };
    const resolved = this.resolveLocation(written.trim());
    if (typeof resolved !== "string") {
      if (this.ignoreResourceNotFound && resolved.code === "unresolved-placeholder") return [];
      unresolved.add(written);
      return fail(resolved);
    }
    // One placeholder may stand for several files.
    const locations = resolved === written.trim() ? [resolved] : resolved.split(",").map((part) => part.trim());
    return locations.flatMap((location) => {
      const found = location === "" ? [] : this.findFiles(location, place);
      // Spring would have read a URL, so passing over one would change what the file means.
      if (!Array.isArray(found)) return this.ignoreResourceNotFound && !isRemote(location) ? [] : fail(found);
      return found.flatMap((file) => this.#read(file, fail));
    });
  }

  #read(file: string, fail: (problem: Problem) => undefined[]): (PropertySet | undefined)[] {
    try {
      const entries = readPropertyFile(this.host.resources, file, this.fileEncoding);
      return [{ name: displayPath(file), format: propertyFormatOf(file), entries }];
    } catch (error) {
      if (error instanceof BeansException) return fail(error.problem);
      throw error;
    }
  }
}

/** @internal Hosts where a file that may have fed a configurer could not be read. */
export const hostsWithUnreadFiles = new WeakSet<object>();

/** The properties of some files as a plain object. It is what `<util:properties>` defines. */
export class PropertiesFactoryBean extends PropertiesLoaderSupport {
  singleton: boolean = true;
  #shared: Record<string, string> | undefined;

  afterPropertiesSet(): void {
    // Also when it is no singleton, so that a missing file is found at the start.
    this.#shared = this.#create();
  }

  getObject(): Record<string, string> {
    return this.singleton ? (this.#shared ??= this.#create()) : this.#create();
  }

  getObjectType(): unknown {
    return Object;
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  #create(): Record<string, string> {
    const { sets, complete } = this.load();
    if (!complete) hostsWithUnreadFiles.add(this.host);
    return Object.fromEntries(sets.flatMap(({ entries }) => Array.from(entries, ([key, { value }]) => [key, value])));
  }
}

/** A helper that changes definitions from property files, before any other bean is made. */
export abstract class PropertyResourceConfigurer extends PropertiesLoaderSupport {
  readonly priorityOrdered = true;
  /** Lower runs first. Spring's lowest precedence is the default. */
  order: number = 2 ** 31 - 1;

  getOrder(): number {
    return this.order;
  }

  abstract postProcessBeanFactory(): void;
}
