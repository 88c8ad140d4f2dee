import path from "node:path";
import ts from "typescript";
import { isOwnSpecifier } from "../finding/own-package";
import {
  MAIN_EXPORT,
  moduleKey,
  type ClassSite,
  type ModuleModel,
  type ModuleName,
  type ModuleRequest,
  type Reading,
} from "../module-model";
import { mentionsNodeTypes } from "./ambient-types";
import { AnnotationReader } from "./annotations";
import { Closure, Reach } from "./closure";
import { DeclarationReader } from "./declarations";
import { EmittedScripts } from "./emitted-decorators";
import { ExportReader, type ModuleExports } from "./exports";
import { STAND_IN_FILE } from "./lib-files";
import { MemberReader } from "./members";
import { isScript } from "./module-resolver";
import type { ModulesProgram } from "./program";
import { ownerOf, pathOf, positionAt, resolveAlias } from "./symbols";
import { syntaxErrorBehind } from "./syntax-errors";
import { TypeConverter, type Declarable } from "./type-converter";

/** Told when a type does not resolve, or may need Node's. It may throw, to start again with more files. */
export type MissingTypes = (kind: "unresolved" | "node") => void;

/** Reads the answer to some requests from one program. */
export class ProgramReader {
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #closure: Closure;
  readonly #exports: ExportReader;
  readonly #converter: TypeConverter;
  readonly #userFiles: readonly ts.SourceFile[];
  readonly #modules = new Map<string, ModuleModel>();
  readonly #sites = new Map<string, ClassSite>();
  readonly #checkedFiles = new Set<ts.SourceFile>();
  #aliases: Map<ts.Type, ts.Symbol> | undefined;

  constructor(
    private readonly source: ModulesProgram,
    private readonly missing: MissingTypes,
  ) {
    this.#program = source.program;
    const checker = (this.#checker = source.program.getTypeChecker());
    const requestFiles = new Set(source.imports.map((node) => node.getSourceFile()));
    const emitted = new EmittedScripts(checker, source.scripts);
    this.#userFiles = source.program
      .getSourceFiles()
      .filter((file) => ownerOf(file) === "user" && !requestFiles.has(file) && !emitted.holds(file));
    const unresolved = (): void => missing("unresolved");
    const converter = (this.#converter = new TypeConverter(checker, {
      missing: unresolved,
      aliasFor: (type) => this.#aliasFor(type),
    }));
    const annotations = new AnnotationReader(checker, converter, emitted);
    const members = new MemberReader(checker, converter, annotations);
    const declarations = new DeclarationReader(checker, converter, members, annotations, unresolved);
    this.#closure = new Closure(converter, declarations, (declarable) => this.#canRead(declarable));
    this.#exports = new ExportReader(checker, converter, members, this.#closure);
  }

  read(requests: readonly ModuleRequest[]): Reading {
    const requested = requests.map((request, index) => this.#readRequest(request, this.source.imports[index]!));
    this.#closure.complete();
    for (const file of this.#userFiles) this.#outlineClasses(file);
    this.#closure.complete();
    for (const file of this.#userFiles) this.#readReachedExports(file);
    this.#closure.complete();
    requests.forEach((request, index) => this.#noteSites(request, requested[index]));
    for (const file of this.#program.getSourceFiles()) this.#noteLibrarySites(file);
    return {
      modules: [...this.#modules.values()],
      declarations: [...this.#closure.declarations.values()],
      sites: [...this.#sites.values()],
    };
  }

  #exportsAt(node: ts.Node): ModuleExports | undefined {
    // The checker gives no symbol for a CommonJS file itself, though it has bound one.
    const symbol =
      this.#checker.getSymbolAtLocation(node) ??
      (ts.isSourceFile(node) ? (node as { symbol?: ts.Symbol }).symbol : undefined);
    return symbol && this.#exports.exportsOf(symbol);
  }

  #readRequest(request: ModuleRequest, specifier: ts.Expression): ModuleExports | undefined {
    const exports = this.#exportsAt(specifier);
    const file = exports?.symbol.declarations?.[0]?.getSourceFile() ?? this.#program.getSourceFile(request.module);
    if (file) this.#checkFile(file);
    const model = this.#moduleModel(request, exports, file);
    const moduleId =
      file && ownerOf(file) === "beanwire"
        ? "beanwire"
        : file && request.from === undefined
          ? pathOf(file)
          : request.module;
    if (!exports) return undefined;
    const done = new Set<string>();
    for (const name of request.exportNames) {
      // A file that is named after a class may have it as its default export.
      const isAbsent = name !== MAIN_EXPORT && !exports.named.has(name.split(".", 1)[0]!) && name !== "default";
      const exportName =
        isAbsent && model.exportNames.includes("default") && request.from === undefined ? MAIN_EXPORT : name;
      if (done.has(exportName)) continue;
      done.add(exportName);
      const exported = this.#exports.read(exports, exportName, moduleId);
      if (exported) model.exports.push(exported);
      else if (!isAbsent && !name.includes(".")) this.missing("unresolved");
    }
    return exports;
  }

  #moduleModel(
    { module, from }: ModuleName,
    exports: ModuleExports | undefined,
    file: ts.SourceFile | undefined,
  ): ModuleModel {
    const key = moduleKey({ module, from });
    let model = this.#modules.get(key);
    if (model) return model;
    const exportNames = exports ? this.#exports.exportNames(exports) : [];
    const isJavaScript = file !== undefined && isScript(file.fileName);
    const isCommonJs = isJavaScript && !ts.isExternalModule(file);
    const opaque =
      !file ||
      (isCommonJs &&
        (exportNames.length === 0 ||
          ownerOf(file) !== "user" ||
          /__exportStar|Object\.assign\((module\.)?exports/.test(file.text)));
    const error = file && syntaxErrorBehind(this.#program, file);
    const syntaxError = error && {
      message: ts.flattenDiagnosticMessageText(error.messageText, " "),
      position: positionAt(error.file, error.start, error.start + error.length),
    };
    this.#modules.set(
      key,
      (model = { module, from, exportNames, exports: [], opaque: opaque || undefined, syntaxError }),
    );
    return model;
  }

  /** So that the class of any object can be placed, even one that a factory returns under an interface. */
  #outlineClasses(file: ts.SourceFile): void {
    const exports = this.#exportsAt(file);
    for (const symbol of [exports?.whole, ...(exports?.named.values() ?? [])]) {
      const type = symbol && this.#exports.classOf(symbol);
      if (type) this.#closure.want(type, Reach.NAME);
    }
  }

  /** Types that were read anyway can then be named, as by typeNamed, without another program. */
  #readReachedExports(file: ts.SourceFile): void {
    const exports = this.#exportsAt(file);
    if (!exports) return;
    const model = this.#moduleModel({ module: pathOf(file) }, exports, file);
    const known = new Set(model.exports.map(({ exportName }) => exportName));
    for (const [name, exported] of exports.named) {
      const symbol = resolveAlias(this.#checker, exported);
      const exportName = name === "default" ? MAIN_EXPORT : name;
      if (known.has(exportName) || !(symbol.flags & ts.SymbolFlags.Type)) continue;
      const isReached =
        symbol.flags & ts.SymbolFlags.Enum || this.#closure.declarations.get(this.#converter.idOf(symbol))?.members;
      const read = isReached ? this.#exports.read(exports, exportName, model.module) : undefined;
      if (read) model.exports.push(read);
    }
    this.#noteSites(model, exports, file);
  }

  /** With `home`, the classes that this file declares take it as their site, rather than one that re-exports them. */
  #noteSites({ module, from }: ModuleName, exports: ModuleExports | undefined, home?: ts.SourceFile): void {
    if (!exports) return;
    const whole = exports.whole ? [[MAIN_EXPORT, exports.whole] as const] : [];
    for (const [name, symbol] of [...whole, ...exports.named]) {
      const id = this.#exports.classOf(symbol)?.id;
      if (id === undefined || !this.#closure.declarations.has(id)) continue;
      if (this.#sites.has(id) && !(home && id.startsWith(`${pathOf(home)}#`))) continue;
      this.#sites.set(id, { id, module, from, exportName: name === "default" ? MAIN_EXPORT : name });
    }
  }

  /** Our classes are loaded from the files that declare them, a package's by the name that the user imports. */
  #noteLibrarySites(file: ts.SourceFile): void {
    if (ownerOf(file) === "beanwire") this.#noteSites({ module: pathOf(file) }, this.#exportsAt(file));
    if (ownerOf(file) !== "user") return;
    for (const statement of file.statements) {
      const specifier =
        ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement) ? statement.moduleSpecifier : undefined;
      if (
        !specifier ||
        !ts.isStringLiteral(specifier) ||
        ts.isExternalModuleNameRelative(specifier.text) ||
        isOwnSpecifier(specifier.text)
      )
        continue;
      const exports = this.#exportsAt(specifier);
      const declaration = exports?.symbol.declarations?.[0];
      if (declaration && ownerOf(declaration) !== "user")
        this.#noteSites({ module: specifier.text, from: path.dirname(pathOf(file)) }, exports);
    }
  }

  #canRead({ symbol, type }: Declarable): boolean {
    const files = (symbol?.declarations ?? type.symbol?.declarations ?? []).map((declaration) =>
      declaration.getSourceFile(),
    );
    if (files.some((file) => pathOf(file) === STAND_IN_FILE)) return false;
    for (const file of files) this.#checkFile(file);
    return true;
  }

  #checkFile(file: ts.SourceFile): void {
    if (this.#checkedFiles.has(file)) return;
    this.#checkedFiles.add(file);
    if (ownerOf(file) !== "platform" && mentionsNodeTypes(file)) this.missing("node");
  }

  #aliasFor(type: ts.Type): ts.Symbol | undefined {
    if (!this.#aliases) {
      this.#aliases = new Map();
      for (const statement of this.#userFiles.flatMap((file) => file.statements)) {
        const isPlainAlias =
          ts.isTypeAliasDeclaration(statement) && !statement.typeParameters && ts.isTypeReferenceNode(statement.type);
        const symbol = isPlainAlias ? this.#checker.getSymbolAtLocation(statement.name) : undefined;
        const declared = symbol && this.#checker.getDeclaredTypeOfSymbol(symbol);
        if (declared && !this.#aliases.has(declared)) this.#aliases.set(declared, symbol);
      }
    }
    return this.#aliases.get(type);
  }
}
