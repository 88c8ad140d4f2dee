import type { Analysis } from "../analysis-types";
import { check as aop } from "./aop";
import { check as decorators } from "./decorators";

/** Each looks at the planned beans and reports through `analysis.error` or `analysis.warn`. */
export const RULES: readonly ((analysis: Analysis) => void)[] = [aop, decorators];
