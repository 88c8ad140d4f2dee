// Decides how far to read. The user's own types are read whole; a library's only as far as wiring can get to.
import type { Annotation, AnnotationArgument, Member, Signature, Type, TypeDeclaration } from "../model";
import type { DeclarationReader } from "./declarations";
import type { Declarable, TypeConverter } from "./type-converter";

/** How much is wanted of a type. From FIELDS to OPTIONS, it counts the levels of nested options to read. */
export const Reach = { NAME: 0, FIELDS: 1, OPTIONS: 3, PRODUCT: 4, BEAN: 5 } as const;

/** Bounds for types that the user did not declare one by one: a library's, and what generic aliases expand to. */
const MOST_LIBRARY_MEMBERS = 20_000;
const MOST_NAMELESS_TYPES = 5000;
const DEEPEST_NAMELESS_TYPE = 8;

function partsOf(type: Type): readonly (Type | undefined)[] {
  switch (type.kind) {
    case "array":
    case "set":
      return [type.element];
    case "tuple":
      return [...type.elements, type.rest];
    case "map":
      return [type.key, type.value];
    case "record":
    case "promise":
      return [type.value];
    case "union":
      return type.types;
    case "class":
      return [type.instance];
    case "parameter":
      return [type.constraint];
    case "object":
      return type.args ?? [];
    default:
      return [];
  }
}

export class Closure {
  readonly declarations = new Map<string, TypeDeclaration>();
  readonly #reached = new Map<string, number>();
  readonly #waiting: string[] = [];
  #libraryMembers = 0;
  #namelessTypes = 0;

  constructor(
    private readonly converter: TypeConverter,
    private readonly reader: DeclarationReader,
    /** Says whether the members of a type can be read with the files at hand. */
    private readonly canRead: (declarable: Declarable) => boolean,
  ) {}

  want(type: Type | undefined, reach: number): void {
    if (!type) return;
    for (const part of partsOf(type)) this.want(part, reach);
    if (type.kind === "object" && reach > (this.#reached.get(type.id) ?? -1)) {
      this.#reached.set(type.id, reach);
      this.#waiting.push(type.id);
    }
  }

  wantSignatures(signatures: readonly Signature[] | undefined, parameters: number, returns: number): void {
    for (const signature of signatures ?? []) {
      for (const parameter of signature.parameters) {
        this.want(parameter.type, parameters);
        this.#wantAnnotated(parameter.annotations);
      }
      this.want(signature.returns, returns);
      this.want(signature.makes, returns);
    }
  }

  wantMembers(members: readonly Member[] | undefined, reach: number): void {
    const isBean = reach === Reach.BEAN;
    const values = reach >= Reach.PRODUCT ? Reach.OPTIONS - (isBean ? 0 : 1) : reach - 1;
    for (const member of members ?? []) {
      // A library's bean inherits dozens of methods from streams and emitters, and none of those makes beans.
      const isPlatform = /^(node:|global#)/.test(member.inheritedFrom ?? "");
      const makesBeans = isBean && !isPlatform;
      this.want(member.type, isPlatform ? Math.min(values, Reach.FIELDS) : values);
      this.want(member.writeType, values);
      const takesValues = makesBeans || (reach >= Reach.PRODUCT && !isPlatform);
      this.wantSignatures(
        member.signatures,
        takesValues ? values : Reach.NAME,
        makesBeans ? Reach.PRODUCT : Reach.NAME,
      );
      this.#wantAnnotated(member.annotations);
    }
  }

  /** Reads all that is wanted, nearest first, so that the bounds cut off only what is far away. */
  complete(): void {
    for (const id of this.#waiting) this.#read(id);
    this.#waiting.length = 0;
  }

  #read(id: string): void {
    const declarable = this.converter.declarables.get(id)!;
    const wanted = this.#reached.get(id)!;
    const reach = declarable.isUsers && wanted > Reach.NAME ? Reach.BEAN : wanted;
    let declaration = this.declarations.get(id) ?? this.reader.outline(declarable);
    if (!declaration.members && this.#deservesMembers(declarable, declaration, reach)) {
      declaration = this.reader.withMembers(declaration, declarable);
      if (!declarable.isUsers) this.#libraryMembers += declaration.members!.length;
      if (declarable.depth > 0) this.#namelessTypes++;
    }
    this.declarations.set(id, declaration);
    const isFull = declaration.members !== undefined;
    for (const supertype of declaration.supertypes) {
      this.want(supertype, isFull && declarable.isUsers ? Reach.FIELDS : Reach.NAME);
      // They stand for the types of inherited members, as the T of a FactoryBean<T> does.
      for (const argument of supertype.args ?? [])
        this.want(argument, isFull && declarable.isUsers ? Reach.OPTIONS : Reach.NAME);
    }
    this.want(declaration.collection, Math.min(reach, Reach.OPTIONS));
    this.#wantAnnotated(declaration.annotations, isFull ? Reach.BEAN : Reach.NAME);
    if (!isFull) return;
    this.wantMembers(declaration.members, reach);
    this.want(declaration.indexType, Math.min(reach - 1, Reach.OPTIONS));
    this.wantSignatures(declaration.constructors, reach === Reach.BEAN ? Reach.OPTIONS : Reach.NAME, Reach.NAME);
  }

  #deservesMembers(declarable: Declarable, { id, form }: TypeDeclaration, reach: number): boolean {
    if (reach === Reach.NAME || declarable.depth > DEEPEST_NAMELESS_TYPE) return false;
    if (declarable.depth > 0 && this.#namelessTypes > MOST_NAMELESS_TYPES) return false;
    if (!declarable.isUsers && reach < Reach.BEAN) {
      if (this.#libraryMembers > MOST_LIBRARY_MEMBERS) return false;
      // A Date or a socket among options is given whole, never field by field.
      if (reach < Reach.PRODUCT && declarable.depth === 0 && id.startsWith("global#") && !id.endsWith("Options"))
        return false;
      if (reach < Reach.OPTIONS && form === "class") return false;
    }
    return this.canRead(declarable);
  }

  #wantAnnotated(annotations: readonly Annotation[] | undefined, reach: number = Reach.BEAN): void {
    const visit = (argument: AnnotationArgument): void => {
      if (argument.kind === "class") this.want(argument.type, reach);
      else if (argument.kind === "array") argument.items.forEach(visit);
      else if (argument.kind === "object") for (const [, entry] of argument.entries) visit(entry);
      else if (argument.kind === "annotation") this.#wantAnnotated([argument.annotation], reach);
    };
    for (const { args, composedOf } of annotations ?? []) {
      args.forEach(visit);
      this.#wantAnnotated(composedOf, reach);
    }
  }
}
