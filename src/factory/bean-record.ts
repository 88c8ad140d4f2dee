import type { Creation, CycleGroup } from "./creation";
import type { Disposal } from "./disposal";

/** What a factory remembers of a bean at run time. For a bean that is no singleton, that is only who depends on it. */
export class BeanRecord {
  ready = false;
  instance: unknown;
  /** Registered ready-made or overridden: the container neither calls nor unwraps it. */
  given = false;
  /** Makes a given object the first time that it is wanted. */
  supply: (() => unknown) | undefined;
  isFactory = false;
  /** It has no callback of any kind, so nobody need ask it for one. */
  plain = false;
  /** A post-processor put another object in its place, so its declared type may not hold. */
  replaced = false;
  /** The prototype object of what a factory method first made for a bean that is no singleton. */
  madePrototype: object | undefined;
  creation: Creation | undefined;
  /** The cycle that it was finished in, until all of that cycle is. */
  cycle: CycleGroup | undefined;
  /** A FactoryBean's shared product. */
  product: BeanRecord | undefined;
  dependents: Set<BeanRecord> | undefined;
  /** Those that hold a proxy for it. They count as dependents only in closing, and do not fall if its creation fails. */
  proxyHolders: Set<BeanRecord> | undefined;
  innerBeans: BeanRecord[] | undefined;
  disposal: Disposal | undefined;
  /** Work on it that nobody awaits. Its dependencies must outlast that. It never rejects. */
  busy: Promise<unknown> | undefined;

  constructor(readonly name: string) {}

  addDependent(dependent: BeanRecord | undefined): void {
    if (dependent && dependent !== this) (this.dependents ??= new Set()).add(dependent);
  }

  forget(): void {
    this.ready = this.isFactory = this.given = false;
    this.instance = this.product = this.cycle = undefined;
  }
}

/** The given beans and all that depend on them, each after its dependents and before its inner beans, as in Spring. */
export function dependentsFirst(roots: Iterable<BeanRecord>): BeanRecord[] {
  const order: BeanRecord[] = [];
  const seen = new Set<BeanRecord>();
  const stack: { record: BeanRecord | undefined; next: Iterator<BeanRecord> }[] = [
    { record: undefined, next: roots[Symbol.iterator]() },
  ];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { done, value: record } = top.next.next() as IteratorResult<BeanRecord, undefined>;
    if (!done) {
      if (!seen.has(record)) stack.push({ record, next: (record.dependents ?? []).values() });
      seen.add(record);
      continue;
    }
    stack.pop();
    if (!top.record) continue;
    order.push(top.record);
    if (top.record.innerBeans) stack.push({ record: undefined, next: top.record.innerBeans.values() });
  }
  return order;
}
