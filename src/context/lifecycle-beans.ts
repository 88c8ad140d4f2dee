// Starting and stopping the beans that have start, stop and isRunning.
import type { BeanRecord } from "../factory/bean-record";
import type { Creation } from "../factory/creation";
import { callToStop } from "../factory/disposal";
import type { Engine } from "../factory/engine";
import { contextClosed } from "../factory/failures";
import { obtain } from "../factory/obtain";
import { callOnBean } from "../factory/pre-instantiate";
import { drive, type Steps } from "../factory/steps";
import { stopSafely } from "../factory/teardown";
import { methodOf } from "../factory/user-calls";
import { hasMethod } from "../types/relations";
import type { BeanNode } from "../wiring/plan";

interface Member {
  readonly node: BeanNode;
  readonly record: BeanRecord;
  readonly bean: { isRunning(): boolean; isAutoStartup?(): boolean; getPhase?(): number };
  readonly phase: number;
}

const METHODS = ["isRunning", "start", "stop"];

/** Those that exist, in the order of definition. */
function existingMembers(engine: Engine): Map<BeanRecord, Member> {
  const members = new Map<BeanRecord, Member>();
  for (const name of engine.host.registry.definitions.keys()) {
    const record = engine.existingRecord(name);
    if (!record?.ready || record.given || record.plain || !METHODS.every((method) => methodOf(record.instance, method)))
      continue;
    const bean = record.instance as Member["bean"];
    members.set(record, { node: engine.wiring.node(name)!, record, bean, phase: bean.getPhase?.() ?? 0 });
  }
  return members;
}

function* stopOne(engine: Engine, { node, bean }: Member): Steps<void> {
  const { name, definition } = node;
  const call = (): unknown =>
    bean.isRunning() && callToStop(engine, engine.wiring.shapeOf(node).instance, bean, "stop");
  yield* stopSafely(engine, { name, position: definition.position }, { label: `method "stop"`, call });
}

/** By rising phase, each after the Lifecycle beans that it directly depends on. */
export function* startLifecycleBeans(engine: Engine, from: Creation, automaticOnly: boolean): Steps<void> {
  const { wiring, classes } = engine;
  for (const node of engine.slice ? [] : wiring.nodesWithMethod("isAutoStartup")) {
    const complete = METHODS.every((method) => hasMethod(classes, wiring.shapeOf(node).instance, method));
    if (complete && node.definition.isSingleton()) yield obtain(engine, node.name, from, undefined, true);
  }
  const members = existingMembers(engine);
  const dependencies = new Map<BeanRecord, Member[]>(Array.from(members.keys(), (record) => [record, []]));
  for (const member of members.values()) {
    for (const dependent of member.record.dependents ?? []) dependencies.get(dependent)?.push(member);
  }
  function* start(member: Member): Steps<void> {
    const { node, record, bean } = member;
    if (!members.delete(record)) return;
    for (const dependency of dependencies.get(record)!) yield start(dependency);
    if (engine.state !== "open") throw contextClosed();
    if (bean.isRunning() || (automaticOnly && bean.isAutoStartup?.() === false)) return;
    yield* callOnBean(engine, from, node, bean, "start", () => drive(stopOne(engine, member)));
  }
  const chosen = [...members.values()].filter(({ bean }) => !automaticOnly || bean.isAutoStartup?.());
  for (const member of chosen.sort((a, b) => a.phase - b.phase)) yield start(member);
}

/** By falling phase, each after the Lifecycle beans that directly depend on it. */
export function* stopLifecycleBeans(engine: Engine): Steps<void> {
  const members = existingMembers(engine);
  function* stop(member: Member): Steps<void> {
    if (!members.delete(member.record)) return;
    for (const record of member.record.dependents ?? []) {
      const dependent = members.get(record);
      if (dependent) yield stop(dependent);
    }
    // One that is still starting is stopped when that is over.
    if (!member.record.busy) yield* stopOne(engine, member);
  }
  for (const member of [...members.values()].sort((a, b) => b.phase - a.phase)) yield stop(member);
}
