import { matchesProfiles, profileNames } from "../environment/profiles";
import { BeansException } from "../errors/exceptions";
import { displayPath } from "../errors/format";
import { limitProblem } from "../errors/limits";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { BeanDefinition } from "./bean-definition";
import type { BeanDocument, Statement } from "./document";
import type { DefinitionHost } from "./host";

/** Where documents come from: XML files, or a compiled context. */
export interface DocumentSource {
  locate(location: string, relativeTo?: string): string[] | Problem;
  /** May throw a BeansException. */
  read(file: string): BeanDocument;
}

/** A location, with its placeholders filled in, and the files that it named. */
export type Located = readonly [location: string, relativeTo: string | undefined, files: readonly string[]];

/** One file may be loaded this many times limits.importDepth. Only imports that multiply come near it. */
const LOADS_PER_IMPORT_LEVEL = 5;

/** Work that yields the work nested in it instead of calling it, so that no depth overflows the call stack. */
type Steps = Generator<Steps, void, void>;

interface FileLoads {
  count: number;
  /** The loader's revision when the file was last loaded whole, if loading it again then would change nothing. */
  settledAt?: number;
}

/** Applies documents to a registry: follows their imports, settles their profiles, and names unnamed beans. */
export class DocumentLoader {
  /** What `compile` records. */
  readonly located: Located[] = [];
  readonly #documents = new Map<string, BeanDocument>();
  readonly #imports = new Map<string, Set<string>>();
  readonly #profileNames = new Set<string>();
  /** What a file that is loaded twice must not report twice. */
  readonly #reported = new Set<Statement | string>();
  readonly #chain = new Set<string>();
  readonly #loads = new Map<string, FileLoads>();
  /** Goes up when a name that was in use takes on a meaning anew. */
  #revision = 0;
  #generatedNames = 0;

  constructor(
    private readonly host: DefinitionHost,
    private readonly source: DocumentSource,
  ) {}

  /** Every document that was read, by its file. */
  get documents(): ReadonlyMap<string, BeanDocument> {
    return this.#documents;
  }

  /** The files that each file imported. */
  get imports(): ReadonlyMap<string, ReadonlySet<string>> {
    return this.#imports;
  }

  /** The profiles that the documents mention, active or not. */
  get profileNames(): ReadonlySet<string> {
    return this.#profileNames;
  }

  /** For a profile that is mentioned outside the documents, as by a decorator. */
  noteProfile(expression: string): void {
    for (const name of profileNames(expression)) this.#profileNames.add(name);
  }

  /** Loads the files that a location names. It may hold placeholders and be a pattern. */
  load(location: string, relativeTo?: string, position?: SourcePosition): void {
    const files = this.#locate(location, relativeTo);
    if (!Array.isArray(files)) return this.host.problems.error(position ? { ...files, position } : files);
    for (const file of files) this.loadFile(file);
  }

  /** Reads those files and what they import, and registers nothing: `compile` needs them for another day's conditions. */
  preview(location: string, relativeTo?: string): void {
    const pending = [{ location, relativeTo }];
    for (const next of pending) {
      const files = this.#locate(next.location, next.relativeTo);
      for (const file of Array.isArray(files) ? files : []) {
        const statements = this.#documents.has(file) ? [] : [...(this.#read(file, undefined)?.statements ?? [])];
        for (const statement of statements) {
          if (statement.kind === "profile") for (const inner of statement.statements) statements.push(inner);
          else if (statement.kind === "import") pending.push({ location: statement.location, relativeTo: file });
        }
      }
    }
  }

  loadFile(file: string): void {
    this.#chain.clear();
    this.#loads.clear();
    const stack = [this.#file(file, undefined)];
    while (stack.length > 0) {
      const next = stack.at(-1)!.next();
      if (next.done) stack.pop();
      else stack.push(next.value);
    }
  }

  #locate(written: string, relativeTo?: string): string[] | Problem {
    try {
      const location = written.includes("$") ? this.host.environment.resolveRequiredPlaceholders(written) : written;
      const files = this.source.locate(location, relativeTo);
      if (Array.isArray(files)) this.located.push([location, relativeTo, files]);
      return files;
    } catch (thrown) {
      if (thrown instanceof BeansException) return thrown.problem;
      throw thrown;
    }
  }

  #read(file: string, position: SourcePosition | undefined): BeanDocument | undefined {
    let document = this.#documents.get(file);
    if (document || this.#reported.has(file)) return document;
    try {
      document = this.source.read(file);
    } catch (thrown) {
      if (!(thrown instanceof BeansException)) throw thrown;
      return void this.#error(file, { ...thrown.problem, position: thrown.problem.position ?? position });
    }
    this.#documents.set(file, document);
    this.#noteProfiles(document.statements);
    return document;
  }

  #noteProfiles(statements: readonly Statement[]): void {
    const groups = [statements];
    for (const group of groups) {
      for (const statement of group) {
        if (statement.kind !== "profile") continue;
        this.noteProfile(statement.expression);
        groups.push(statement.statements);
      }
    }
  }

  /** As in Spring, a file that is imported again is applied again; that is skipped only where it changes nothing. */
  *#file(file: string, position: SourcePosition | undefined): Steps {
    const loads = this.#loads.get(file) ?? { count: 0 };
    this.#loads.set(file, loads);
    if (loads.settledAt === this.#revision) return;
    const mostLoads = this.host.limits.importDepth * LOADS_PER_IMPORT_LEVEL;
    if (++loads.count > mostLoads) {
      const message =
        `${displayPath(file)} is imported more than ${mostLoads} times, through files that import one another ` +
        "repeatedly. Import it once, or raise limits.importDepth.";
      return this.#error("repeated imports", { code: "limit-exceeded", message, position });
    }
    const document = this.#read(file, position);
    if (!document) return;

    const generatedBefore = this.#generatedNames;
    this.#chain.add(file);
    yield this.#apply(document.statements, file);
    this.#chain.delete(file);
    const repeatsHarmlessly = this.#generatedNames === generatedBefore && this.host.registry.allowOverriding;
    loads.settledAt = repeatsHarmlessly ? this.#revision : undefined;
  }

  #noteDormant({ statements, expression }: Statement & { kind: "profile" }): void {
    for (const statement of statements) {
      if (statement.kind === "bean" && statement.name !== undefined)
        this.host.registry.dormant.set(statement.name, expression);
    }
  }

  *#apply(statements: readonly Statement[], file: string): Steps {
    for (const statement of statements) {
      if (statement.kind === "bean") this.#register(statement);
      else if (statement.kind === "alias") this.#alias(statement.name, statement.alias, statement.position);
      else if (statement.kind === "import") yield this.#import(statement, file);
      else if (statement.kind === "profile") {
        const matches = matchesProfiles(statement.expression, (name) => this.host.environment.isProfileActive(name));
        if (matches === true) yield this.#apply(statement.statements, file);
        else if (matches === false) this.#noteDormant(statement);
        else this.#error(statement, { ...matches, position: statement.position });
      } else if (statement.kind === "error") this.#error(statement, statement.problem);
      else if (!this.#reported.has(statement)) {
        this.#reported.add(statement);
        this.host.problems.warn(statement.problem);
      }
    }
  }

  *#import(statement: Extract<Statement, { kind: "import" }>, importer: string): Steps {
    const { location, position } = statement;
    const files = this.#locate(location, importer);
    if (!Array.isArray(files)) return this.#error(statement, { ...files, position });
    const imported = this.#imports.get(importer) ?? new Set();
    this.#imports.set(importer, imported);
    for (const file of files) {
      imported.add(file);
      if (this.#chain.has(file)) {
        const chain = [...this.#chain];
        const cycle = [...chain.slice(chain.indexOf(file)), file].map((one) => displayPath(one)).join(" → ");
        const message = `This import leads back to a file that is still being read: ${cycle}.`;
        this.#error(statement, { code: "import-cycle", message, position });
      } else if (this.#chain.size >= this.host.limits.importDepth) {
        this.#error(
          statement,
          limitProblem(this.host.limits, "importDepth", "This chain of imports is longer", position),
        );
      } else yield this.#file(file, position);
    }
  }

  #register({ name, aliases, definition, ifAbsent }: Extract<Statement, { kind: "bean" }>): void {
    const { registry } = this.host;
    if (definition.element === "context:auto-configuration") {
      // At once, since these files may name the profiles that the rest of the document depends on.
      const { loadApplicationProperties } =
        require("./application-properties") as typeof import("./application-properties");
      loadApplicationProperties(this.host, definition.origin);
    }
    if (name === undefined) return this.#registerUnnamed(definition);
    if (registry.definitions.has(name)) {
      if (ifAbsent) return;
      this.#revision++;
    }
    // A copy, because post-processors edit definitions and a document may serve again.
    registry.register(name, definition.clone());
    if (aliases) for (const alias of aliases) this.#alias(name, alias, definition.position);
  }

  #registerUnnamed(definition: BeanDefinition): void {
    const { registry } = this.host;
    const { className, element, position } = definition;
    const name = registry.generateName(baseName(definition));
    this.#generatedNames++;
    registry.register(name, definition.clone());
    if (element === "bean" && className !== undefined && !registry.isNameInUse(className)) {
      registry.registerAlias(name, className, position);
    }
  }

  #alias(name: string, alias: string, position: SourcePosition | undefined): void {
    const { registry } = this.host;
    if (registry.aliases.has(alias) || name === alias) this.#revision++;
    registry.registerAlias(name, alias, position);
  }

  #error(cause: Statement | string, problem: Problem): void {
    if (this.#reported.has(cause)) return;
    this.host.problems.error(problem);
    // Reached only under validate. A start that has thrown must throw again if it is given the file again.
    this.#reported.add(cause);
  }
}

function baseName({ className, parentName, factoryBeanName, element }: BeanDefinition): string {
  if (className !== undefined) return className;
  if (parentName !== undefined) return `${parentName}$child`;
  return factoryBeanName === undefined ? element : `${factoryBeanName}$created`;
}
