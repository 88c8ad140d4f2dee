import type { Creation } from "../factory/creation";
import type { Engine } from "../factory/engine";
import { preInstantiate } from "../factory/pre-instantiate";
import { Wait, type Steps } from "../factory/steps";
import { methodOf } from "../factory/user-calls";
import type { MessageSource } from "../helpers/message-source";
import { isProblem } from "../errors/problem";
import { classReferences } from "../wiring/class-references";
import { startLifecycleBeans } from "./lifecycle-beans";
import type { Listeners } from "./listeners";
import { MESSAGE_SOURCE } from "./messages";
import { registerBeanPostProcessors } from "./processor-beans";

export const CONVERSION_SERVICE = "conversionService";

interface StartSettings {
  readonly listeners: Listeners;
  /** The parent context's. */
  readonly messages: MessageSource | undefined;
  readonly concurrency: number;
}

function* startMessageSource(engine: Engine, from: Creation, parent: MessageSource | undefined): Steps<void> {
  if (engine.wiring.externals.has(MESSAGE_SOURCE)) return;
  const source = yield engine.obtain(MESSAGE_SOURCE, from);
  if (parent && !methodOf(source, "getParentMessageSource")?.call(source)) {
    methodOf(source, "setParentMessageSource")?.call(source, parent);
  }
}

/** Where modules load only asynchronously, `getBean` could not otherwise make a lazy or prototype bean. */
function* loadRemainingModules({ wiring, classes }: Engine): Steps<void> {
  for (const { name, origin } of classReferences(wiring)) {
    const resolved = wiring.resolveClass(name, origin);
    try {
      const loading = isProblem(resolved) || !resolved.valueType ? undefined : classes.loadAsync(resolved);
      if (loading) yield new Wait(loading);
    } catch {
      // The bean that needs this module reports it, with its position.
    }
  }
}

/** The stages of a start that come after the definitions are final, in Spring's order. */
export function* startBeans(
  engine: Engine,
  from: Creation,
  { listeners, messages, concurrency }: StartSettings,
): Steps<void> {
  engine.checkOverrides();
  yield* registerBeanPostProcessors(engine, from);
  yield* startMessageSource(engine, from, messages);
  yield* listeners.open(from);
  const conversion = engine.wiring.find(CONVERSION_SERVICE);
  if (conversion?.wiring === engine.wiring && !conversion.node?.definition.abstract)
    yield engine.obtain(CONVERSION_SERVICE, from);
  yield* preInstantiate(engine, from, concurrency);
  if (from.task.async && engine.modulesNeedAwait && !engine.slice) yield* loadRemainingModules(engine);
  yield* startLifecycleBeans(engine, from, true);
}
