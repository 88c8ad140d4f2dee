// What aspects, transactions and caching have in common.
import type { SourcePosition } from "../errors/position";
import type { Wiring } from "../wiring/wiring";
import type { KnownTypes } from "./pointcut/known-types";
import type { Match, Matcher } from "./pointcut/match";
import type { Method, Subject } from "./subject";

export type Call = (...args: unknown[]) => unknown;

/** A named bean, or an inner bean by the properties that lead to it from one. */
export interface BeanSource {
  readonly name: string;
  readonly path?: readonly string[];
}

/** One method of one running bean. */
export interface Site {
  readonly subject: Subject;
  readonly method: Method;
  readonly target: object;
  readonly proxy: object;
  readonly wiring: Wiring;
  /** A singleton is looked up once, and any other bean at each use. */
  supplier(source: BeanSource): () => object;
  /** A function that calls a method of such a bean; unset where a singleton has no such method. */
  methodOf(source: BeanSource, name: string): Call | undefined;
}

/** What one advisor does to one method. */
export interface Advice {
  /** For `inspect`. */
  readonly label: string;
  /** The beans that `wrap` will ask for. */
  readonly needs: readonly BeanSource[];
  /** Runs once, before the method's first call. */
  wrap(next: Call, site: Site): Call;
}

/** Gives the advice for a method that the pointcut matched, unless there is none. It may throw a Refusal. */
export type AdviceFinder = (subject: Subject, method: Method, match: Match) => Advice | undefined;

export interface Advisor {
  readonly matcher: Matcher;
  readonly adviceFor: AdviceFinder;
  /** Where its pointcut is written. Unset for one that decorators select, which may well match nothing. */
  readonly pointcutPosition?: SourcePosition | undefined;
  /** Lower is further out. */
  readonly order?: number | undefined;
  /** The bean whose getOrder() gives the order, where none is written. */
  readonly orderedBy?: BeanSource | undefined;
  /** Its place in its aspect, for Spring's rules of precedence in XML. */
  readonly declared?: { readonly aspect: string; readonly index: number; readonly isAfter: boolean } | undefined;
}

/** The state of one reading of a container's advisors. */
export interface Reading {
  readonly wiring: Wiring;
  readonly types: KnownTypes;
  /** Aspects and interceptors, which are never advised themselves. */
  readonly adviceBeans: Set<string>;
}

export const EVERY_METHOD: Matcher = { kind: "and", operands: [] };
