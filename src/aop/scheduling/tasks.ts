// The scheduled tasks of a container, from its definitions and types.
import { SCOPED_TARGET_PREFIX } from "../../definitions/registry";
import type { SourcePosition } from "../../errors/position";
import { WEB_SCOPES } from "../../factory/scope";
import type { Annotation } from "../../types/model";
import { membersOf, requiredCount } from "../../types/relations";
import { exposedType } from "../../wiring/bean-shape";
import type { BeanNode } from "../../wiring/plan";
import type { Wiring } from "../../wiring/wiring";
import { inheritedAnnotations } from "../annotations";
import { attempt, refuse } from "../refusal";
import { beanNamed, isReplaced, namedMethod, ownClassOf, Settings } from "../settings";
import { readTrigger, type Trigger } from "./triggers";

export interface Task {
  readonly beanName: string;
  readonly method: string;
  readonly trigger: Trigger;
  readonly position: SourcePosition | undefined;
}

/** Unset for a task that is not to run. */
function readTask(settings: Settings): Task | undefined {
  const { wiring, position } = settings;
  const trigger = readTrigger(settings);
  const scheduler = settings.text("schedulerBeanName");
  if (scheduler) beanNamed(wiring, scheduler, "scheduler");
  const bean = beanNamed(wiring, settings.text("targetBeanName")!, "bean of a scheduled task");
  if (isReplaced(bean)) return undefined;
  const method = settings.text("method")!;
  const member = namedMethod(wiring, bean, method, "scheduled task");
  if (member?.signatures?.every((signature) => requiredCount(signature) > 0)) {
    refuse(
      "unknown-method",
      `The method "${method.text}" needs arguments, so it cannot be scheduled.`,
      method.position,
    );
  }
  const name = bean.source!.name.replace(SCOPED_TARGET_PREFIX, "");
  const scope = (wiring.find(SCOPED_TARGET_PREFIX + name) ?? wiring.find(name))?.node?.definition.scope ?? "";
  if (!WEB_SCOPES.includes(scope)) return { beanName: bean.label, method: method.text, trigger, position };
  const message = `The task ${name}.${method.text} never runs, since "${name}" has ${scope} scope and a task has no ${scope}. Move the method to a singleton.`;
  wiring.host.problems.warn({ code: "captive-dependency", message, position });
  return undefined;
}

export function readTasks(wiring: Wiring): Task[] {
  return wiring
    .nodes()
    .filter((node) => ownClassOf(node) === "ScheduledTask")
    .flatMap((node) => attempt(wiring, node.definition.position, () => readTask(new Settings(wiring, node))) ?? []);
}

export function scheduledMethods(wiring: Wiring, node: BeanNode): (readonly [string, Annotation])[] {
  const { abstract, infrastructure, element } = node.definition;
  const type =
    abstract || infrastructure || element === "aop:scoped-proxy" ? undefined : exposedType(wiring.shapeOf(node));
  if (type?.kind !== "object") return [];
  return (membersOf(wiring.classes, type) ?? []).flatMap(({ name }) =>
    inheritedAnnotations(wiring.classes, type, name, ["Scheduled"]).map((annotation) => [name, annotation] as const),
  );
}

/** A task needs its bean's name, which an inner bean does not have. */
export function warnIfInner(wiring: Wiring, node: BeanNode): void {
  const [decorated] = node.outer ? scheduledMethods(wiring, node) : [];
  if (!decorated) return;
  const message = "@Scheduled() has no effect on an inner bean. Define the bean at the top level.";
  wiring.host.problems.warn({ code: "inactive-decorator", message, position: node.definition.position });
}
