import type { Engine } from "./engine";
import type { Maker } from "./recipe-runner";

/** Preparing a prototype costs about as much as making it this many times. */
const USES_BEFORE_PREPARING = 8;

/** What makes a repeated look-up quick, by the name or class that was asked for. */
export class Answers {
  readonly singletons = new Map<unknown, unknown>();
  readonly makers = new Map<unknown, Maker>();
  readonly #uses = new Map<unknown, number>();

  constructor(private readonly engine: Engine) {}

  /** Notes that the general path gave this bean, of this name, for `key`. */
  remember(key: unknown, asked: string, bean: unknown): void {
    const { engine } = this;
    const record = engine.record(asked);
    if (!record.ready) return this.#countUse(key, asked);
    const holder = record.isFactory && !asked.startsWith("&") ? record.product : record;
    const settled = !record.cycle?.open.size && !holder?.cycle?.open.size;
    if (holder?.ready && holder.instance === bean && settled) this.singletons.set(key, bean);
  }

  clear(): void {
    if (this.singletons.size > 0) this.singletons.clear();
    if (this.#uses.size === 0) return;
    this.makers.clear();
    this.#uses.clear();
  }

  #countUse(key: unknown, asked: string): void {
    const { engine } = this;
    const uses = (this.#uses.get(key) ?? 0) + 1;
    this.#uses.set(key, uses);
    const node = uses === USES_BEFORE_PREPARING && !asked.startsWith("&") ? engine.wiring.find(asked)?.node : undefined;
    if (!node?.definition.isPrototype()) return;
    const { recipeFor } = require("./recipe") as typeof import("./recipe");
    const { makerFor } = require("./recipe-runner") as typeof import("./recipe-runner");
    const recipe = recipeFor(engine, node);
    if (recipe) this.makers.set(key, makerFor(recipe));
  }
}
