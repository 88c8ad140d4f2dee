/** Stands for an interface or class in a look-up, since an interface does not exist at run time. */
export class TypeName<T = unknown> {
  /** Never set: it carries `T` to the result of a look-up. */
  declare readonly type?: T;

  /** @internal */
  constructor(readonly name: string) {}
}

/** Names a type as `class="…"` would, for `getBean` and the other look-ups by type. */
export function typeNamed<T = unknown>(name: string): TypeName<T> {
  return new TypeName<T>(name);
}
