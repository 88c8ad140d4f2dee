import type { Class } from "../types/class-source";
import type { TypeName } from "../types/type-named";

/** What a look-up by type takes. In a file of its own, so that users' compilers need not read our internals for it. */
export type BeanType<T = unknown> = Class<T> | TypeName<T>;
