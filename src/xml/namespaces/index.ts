import type { Namespace } from "../declarations";
import { aop } from "./aop";
import { beans } from "./beans";
import { c } from "./c";
import { cache } from "./cache";
import { context } from "./context";
import { p } from "./p";
import { task } from "./task";
import { tx } from "./tx";
import { util } from "./util";

/** The namespaces that need no handler from the user. After changing one, run `node scripts/write-xsds.js`. */
export const NAMESPACES: readonly Namespace[] = [beans, p, c, util, context, aop, tx, cache, task];
