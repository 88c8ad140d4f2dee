import { describeSignature } from "../../types/describe";
import type { Call, Site } from "../advisor";
import { namesOfType } from "../pointcut/type-patterns";

/** The method that is being called. */
export interface MethodSignature {
  readonly name: string;
  getName(): string;
  /** The dotted name of the class that declares it, or its plain name outside the classpath. */
  getDeclaringTypeName(): string;
  /** "Greeter.greet(..)" */
  toShortString(): string;
  /** "shop.Greeter.greet(name: string)" */
  toString(): string;
}

/** A call, as advice sees it in its first parameter. */
export interface JoinPoint {
  /** A copy. */
  getArgs(): unknown[];
  getSignature(): MethodSignature;
  /** The bean that other beans hold, whose methods are advised. */
  getThis(): object;
  /** The object behind it. */
  getTarget(): object;
  toShortString(): string;
  toString(): string;
}

export interface ProceedingJoinPoint extends JoinPoint {
  /** Goes on to the next advice or the method, with other arguments if they are given. It may be called again. */
  proceed(args?: readonly unknown[]): unknown;
}

/** A call, as a MethodInterceptor sees it. */
export interface MethodInvocation {
  /** Changes to this array reach the method. */
  getArguments(): unknown[];
  getMethod(): MethodSignature;
  /** The object behind the proxy. */
  getThis(): object;
  proceed(): unknown;
}

export interface MethodInterceptor {
  invoke(invocation: MethodInvocation): unknown;
}

/** @internal What all the calls of one method through one piece of advice share. */
export interface Place {
  readonly site: Site;
  readonly signature: MethodSignature;
  readonly next: Call;
}

/** @internal */
export function placeOf(site: Site, next: Call): Place {
  const { name, owner, signatures } = site.method;
  const typeName = (): string => namesOfType(site.subject.classes, owner)[1] ?? owner.name;
  const signature: MethodSignature = {
    name,
    getName: () => name,
    getDeclaringTypeName: typeName,
    toShortString: () => `${owner.name}.${name}(${signatures[0]!.parameters.length > 0 ? ".." : ""})`,
    toString: () => `${typeName()}.${describeSignature(name, signatures[0]!)}`,
  };
  return { site, signature, next };
}

/** @internal */
export class Execution implements JoinPoint {
  // Declared only, since an initializer for fields would slow each call down.
  declare protected readonly place: Place;
  declare protected readonly args: unknown[];

  constructor(place: Place, args: unknown[]) {
    this.place = place;
    this.args = args;
  }

  getArgs(): unknown[] {
    return this.args.slice();
  }
  getSignature(): MethodSignature {
    return this.place.signature;
  }
  getThis(): object {
    return this.place.site.proxy;
  }
  getTarget(): object {
    return this.place.site.target;
  }
  toShortString(): string {
    return `execution(${this.place.signature.toShortString()})`;
  }
  toString(): string {
    return `execution(${this.place.signature.toString()})`;
  }
  /** A logger that is given a join point must not write the container out. */
  toJSON(): string {
    return this.toString();
  }
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** @internal */
export class ProceedingExecution extends Execution implements ProceedingJoinPoint {
  proceed(args: readonly unknown[] = this.args): unknown {
    if (!Array.isArray(args)) throw new TypeError("proceed() takes the method's arguments as one array.");
    return this.place.next(...args);
  }
}

/** @internal */
export function invocationOf({ site, signature, next }: Place, args: unknown[]): MethodInvocation {
  return {
    getArguments: () => args,
    getMethod: () => signature,
    getThis: () => site.target,
    proceed: () => next(...args),
  };
}
