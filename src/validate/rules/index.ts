import type { Analysis } from "../analysis-types";
import { check as aliases } from "./aliases";
import { check as aop } from "./aop";
import { check as captiveDependencies } from "./captive-dependencies";
import { check as cycles } from "./cycles";
import { check as decoratorSyntax } from "./decorator-syntax";
import { check as decorators } from "./decorators";
import { check as literalPasswords } from "./literal-passwords";
import { check as profiles } from "./profiles";
import { check as prototypeDestroyMethod } from "./prototype-destroy-method";
import { check as scopes } from "./scopes";
import { check as unreadProperties } from "./unread-properties";
import { check as unsetFields } from "./unset-fields";

/** Each looks at the planned beans and reports through `analysis.error` or `analysis.warn`. */
export const RULES: readonly ((analysis: Analysis) => void)[] = [
  profiles,
  aliases,
  scopes,
  cycles,
  captiveDependencies,
  prototypeDestroyMethod,
  unsetFields,
  literalPasswords,
  aop,
  decorators,
  decoratorSyntax,
  unreadProperties,
];
