// Decorators, read from the syntax. Nothing is run.
import ts from "typescript";
import type { SourcePosition } from "../../errors/position";
import type { Annotation, AnnotationArgument } from "../model";
import { withoutWrappers, type EmittedScripts } from "./emitted-decorators";
import { nameOf, ownerOf, positionOf, resolveAlias } from "./symbols";
import type { TypeConverter } from "./type-converter";

/** Bounds on following constants and composed decorators, which may refer to each other. */
const DEEPEST = 24;
const MOST_STEPS = 10_000;

/** What the parameters of a user's decorator stand for in one call of it. Undefined where the call left one out. */
type Bindings = ReadonlyMap<ts.Declaration, AnnotationArgument | undefined>;

function unwrap(written: ts.Expression): ts.Expression {
  const node = withoutWrappers(written);
  const isWrapper = ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node);
  return isWrapper ? unwrap(node.expression) : node;
}

function opaque(node: ts.Node): AnnotationArgument {
  return { kind: "opaque", text: node.getText() };
}

function value(constant: string | number | boolean | null): AnnotationArgument {
  return { kind: "value", value: constant };
}

function entryOf(object: AnnotationArgument | undefined, key: string): AnnotationArgument | undefined {
  return object?.kind === "object" ? object.entries.findLast(([name]) => name === key)?.[1] : undefined;
}

export class AnnotationReader {
  readonly #following: ts.Node[] = [];
  #steps = 0;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly converter: TypeConverter,
    readonly emitted: EmittedScripts,
  ) {}

  on(declarations: readonly ts.Node[]): Annotation[] | undefined {
    const decorators = declarations.flatMap((node): readonly (ts.Decorator | ts.Expression)[] => {
      return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || this.emitted.decoratorsOf(node);
    });
    const annotations = [...new Set(decorators)].flatMap((decorator) => {
      this.#steps = 0;
      const expression = ts.isDecorator(decorator) ? decorator.expression : decorator;
      const annotation = this.#annotation(expression, new Map(), positionOf(decorator));
      return annotation && !ts.isCallExpression(unwrap(expression))
        ? { ...annotation, bare: true }
        : (annotation ?? []);
    });
    return annotations.length > 0 ? annotations : undefined;
  }

  #symbolOf(node: ts.Node): ts.Symbol | undefined {
    const { checker } = this;
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
    const found = isShorthand
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    const symbol = this.emitted.symbolOf(node, found) ?? found ?? this.#emittedMember(node);
    const resolved = symbol && resolveAlias(checker, symbol);
    return resolved?.declarations?.length ? resolved : undefined;
  }

  /** The checker does not follow `sql.Isolation.SERIALIZABLE` in a build, where `sql` comes from a helper's call. */
  #emittedMember(node: ts.Node): ts.Symbol | undefined {
    if (!ts.isPropertyAccessExpression(node) || !this.emitted.holds(node)) return undefined;
    const owner = this.#symbolOf(node.expression);
    return owner && this.checker.getTypeOfSymbol(owner).getProperty(node.name.text);
  }

  #annotation(
    written: ts.Expression,
    bindings: Bindings,
    position: SourcePosition = positionOf(written),
  ): Annotation | undefined {
    const expression = unwrap(written);
    const call = ts.isCallExpression(expression) ? expression : undefined;
    const symbol = this.#symbolOf(unwrap(call?.expression ?? expression));
    if (!symbol) return undefined;
    const given = call ? this.#list(call.arguments, bindings) : [];
    while (given.length > 0 && given.at(-1) === undefined) given.pop();
    const args = given.map((argument) => argument ?? value(null));
    const parts = this.#follow(symbol.valueDeclaration, (declaration) =>
      this.#composition(declaration, given, args, position),
    );
    const composedOf = parts?.length ? parts : undefined;
    return { id: this.converter.idOf(symbol), name: nameOf(symbol), args, position, composedOf };
  }

  #follow<T>(node: ts.Node | undefined, read: (node: ts.Node) => T): T | undefined {
    if (!node || this.#following.length > DEEPEST || this.#following.includes(node) || ++this.#steps > MOST_STEPS)
      return undefined;
    this.#following.push(node);
    try {
      return read(node);
    } finally {
      this.#following.pop();
    }
  }

  /** The decorators that the declaration of a user's decorator calls. */
  #composition(
    declared: ts.Node,
    given: readonly (AnnotationArgument | undefined)[],
    args: readonly AnnotationArgument[],
    position: SourcePosition,
  ): Annotation[] {
    const declaration = this.emitted.definitionOf(declared) ?? declared;
    if (ownerOf(declaration) !== "user" && !this.emitted.holds(declaration)) return [];
    const initializer =
      ts.isVariableDeclaration(declaration) || ts.isPropertyAssignment(declaration)
        ? declaration.initializer
        : undefined;
    let definition: ts.Node = initializer ? unwrap(initializer) : declaration;
    if (ts.isIdentifier(definition) || ts.isPropertyAccessExpression(definition)) {
      // Another name for a decorator passes its arguments on.
      const symbol = this.#symbolOf(definition);
      if (!symbol) return [];
      const parts = this.#follow(symbol.valueDeclaration, (next) => this.#composition(next, given, args, position));
      return [
        {
          id: this.converter.idOf(symbol),
          name: nameOf(symbol),
          args,
          position,
          composedOf: parts?.length ? parts : undefined,
        },
      ];
    }
    if (ts.isFunctionDeclaration(definition) && definition.name) {
      const overloads = this.#symbolOf(definition.name)?.declarations ?? [];
      definition = overloads.find((overload) => ts.isFunctionDeclaration(overload) && overload.body) ?? definition;
    }
    const bindings = new Map<ts.Declaration, AnnotationArgument | undefined>();
    if (ts.isFunctionLike(definition)) {
      definition.parameters.forEach((parameter, index) => {
        this.#bind(
          parameter,
          parameter.dotDotDotToken ? { kind: "array", items: args.slice(index) } : given[index],
          bindings,
        );
      });
    }
    const found: Annotation[] = [];
    const visit = (node: ts.Node): void => {
      const annotation =
        ts.isCallExpression(node) && this.#makesDecorator(node) ? this.#annotation(node, bindings) : undefined;
      if (annotation) found.push(annotation);
      // A decorator named in another's options, as a filter, is not applied.
      if (!ts.isObjectLiteralExpression(node)) ts.forEachChild(node, visit);
    };
    visit(definition);
    return found;
  }

  #bind(
    declaration: ts.ParameterDeclaration | ts.BindingElement,
    given: AnnotationArgument | undefined,
    bindings: Map<ts.Declaration, AnnotationArgument | undefined>,
  ): void {
    const argument = given ?? (declaration.initializer && this.#fold(declaration.initializer, bindings));
    bindings.set(declaration, argument);
    if (!ts.isObjectBindingPattern(declaration.name) || argument?.kind === "opaque") return;
    for (const element of declaration.name.elements) {
      if (!element.dotDotDotToken)
        this.#bind(element, entryOf(argument, (element.propertyName ?? element.name).getText()), bindings);
    }
  }

  #makesDecorator(call: ts.CallExpression): boolean {
    const symbol = this.#symbolOf(unwrap(call.expression));
    const declaration = symbol?.valueDeclaration;
    if (!declaration || ts.isParameter(declaration) || ownerOf(declaration) === "platform") return false;
    const callee = this.emitted.holds(call)
      ? this.checker.getTypeOfSymbol(symbol)
      : this.checker.getTypeAtLocation(call.expression);
    return callee.getCallSignatures().some((signature) => signature.getReturnType().getCallSignatures().length > 0);
  }

  #list(nodes: readonly ts.Expression[], bindings: Bindings): (AnnotationArgument | undefined)[] {
    return nodes.flatMap((node): readonly (AnnotationArgument | undefined)[] => {
      if (!ts.isSpreadElement(node)) return [this.#fold(node, bindings)];
      const spread = this.#fold(node.expression, bindings);
      return spread?.kind === "array" ? spread.items : [opaque(node)];
    });
  }

  /** Gives undefined for what is `undefined`. */
  #fold(written: ts.Expression, bindings: Bindings): AnnotationArgument | undefined {
    const node = unwrap(written);
    if (++this.#steps > MOST_STEPS) return opaque(node);
    if (ts.isStringLiteralLike(node)) return value(node.text);
    if (ts.isNumericLiteral(node)) return value(Number(node.text));
    if (node.kind === ts.SyntaxKind.NullKeyword) return value(null);
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
      return value(node.kind === ts.SyntaxKind.TrueKeyword);
    if (ts.isArrayLiteralExpression(node))
      return { kind: "array", items: this.#list(node.elements, bindings).map((item) => item ?? value(null)) };
    if (ts.isObjectLiteralExpression(node)) return this.#object(node, bindings);
    if (ts.isTemplateExpression(node)) return this.#template(node, bindings);
    if (ts.isBinaryExpression(node)) return this.#binary(node, bindings);
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) return this.#reference(node, bindings);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
      const operand = this.#fold(node.operand, bindings);
      if (operand?.kind === "value" && typeof operand.value === "number") return value(-operand.value);
    }
    // `() => Service` is how a class is named before it is defined.
    if (ts.isArrowFunction(node) && node.parameters.length === 0 && !ts.isBlock(node.body)) {
      const result = this.#fold(node.body, bindings);
      if (result?.kind === "class") return result;
    }
    const annotation =
      ts.isCallExpression(node) && this.#makesDecorator(node) ? this.#annotation(node, bindings) : undefined;
    return annotation ? { kind: "annotation", annotation } : opaque(node);
  }

  #object(node: ts.ObjectLiteralExpression, bindings: Bindings): AnnotationArgument {
    const entries = new Map<string, AnnotationArgument>();
    for (const property of node.properties) {
      if (ts.isSpreadAssignment(property)) {
        const spread = this.#fold(property.expression, bindings);
        if (spread && spread.kind !== "object") return opaque(node);
        for (const [key, entry] of spread?.entries ?? []) entries.set(key, entry);
        continue;
      }
      const key = ts.isComputedPropertyName(property.name)
        ? this.#fold(property.name.expression, bindings)
        : value(property.name.text);
      if (key?.kind !== "value") return opaque(node);
      const written = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property)
          ? property.name
          : undefined;
      const entry = written ? this.#fold(written, bindings) : opaque(property);
      if (entry) entries.set(String(key.value), entry);
    }
    return { kind: "object", entries: [...entries] };
  }

  #template(node: ts.TemplateExpression, bindings: Bindings): AnnotationArgument {
    let text = node.head.text;
    for (const { expression, literal } of node.templateSpans) {
      const part = this.#fold(expression, bindings);
      if (part?.kind !== "value") return opaque(node);
      text += String(part.value) + literal.text;
    }
    return value(text);
  }

  #binary(node: ts.BinaryExpression, bindings: Bindings): AnnotationArgument | undefined {
    const operator = node.operatorToken.getText();
    const left = this.#fold(node.left, bindings);
    const right = this.#fold(node.right, bindings);
    if (left?.kind === "opaque") return opaque(node);
    if (operator === "??") return !left || (left.kind === "value" && left.value === null) ? right : left;
    if (operator === "||") return !left || (left.kind === "value" && !left.value) ? right : left;
    if (left?.kind !== "value" || right?.kind !== "value") return opaque(node);
    const [a, b] = [left.value, right.value];
    if (operator === "+" && (typeof a === "string" || typeof b === "string")) return value(`${a}${b}`);
    if (typeof a !== "number" || typeof b !== "number") return opaque(node);
    const result = { "+": a + b, "-": a - b, "*": a * b, "/": a / b }[operator];
    return result !== undefined && Number.isFinite(result) ? value(result) : opaque(node);
  }

  #reference(node: ts.Identifier | ts.PropertyAccessExpression, bindings: Bindings): AnnotationArgument | undefined {
    if (ts.isIdentifier(node) && node.text === "undefined") return undefined;
    if (ts.isPropertyAccessExpression(node)) {
      const object = this.#fold(node.expression, bindings);
      if (!object || object.kind === "object") return entryOf(object, node.name.text);
      const limit = /^Number\.(MAX|MIN)_SAFE_INTEGER$/.exec(node.getText());
      if (limit) return value(limit[1] === "MAX" ? Number.MAX_SAFE_INTEGER : Number.MIN_SAFE_INTEGER);
    }
    const symbol = this.#symbolOf(node);
    const declaration = symbol?.valueDeclaration;
    if (!symbol || !declaration) return opaque(node);
    if (bindings.has(declaration)) return bindings.get(declaration);
    const type = this.checker.getTypeOfSymbol(symbol);
    if (type.isStringLiteral() || type.isNumberLiteral()) return value(type.value);
    const constructor = type.getConstructSignatures()[0];
    if (constructor) {
      const instance = this.converter.convert(constructor.getReturnType(), {
        scope: { id: "", parameters: [], depth: 0 },
        member: "",
      });
      if (instance.kind === "object")
        return { kind: "class", type: { kind: "object", id: instance.id, name: instance.name } };
    }
    const annotation = type.getCallSignatures().length > 0 ? this.#annotation(node, bindings) : undefined;
    if (annotation) return { kind: "annotation", annotation };
    const isConstant =
      (ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) ||
      (ts.isPropertyDeclaration(declaration) && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly);
    const written = (declaration as ts.VariableDeclaration).initializer ?? this.emitted.definitionOf(declaration);
    const initializer = isConstant ? (written as ts.Expression | undefined) : undefined;
    const folded = this.#follow(initializer, () => this.#fold(initializer!, bindings));
    return folded && folded.kind !== "opaque" ? folded : opaque(node);
  }
}
