import type { Engine } from "../factory/engine";
import type { Ending } from "./bean-store";
import { frames, Lifetime } from "./lifetime";

const LONGEST_TIMER = 2 ** 31 - 1;

export class Session extends Lifetime {
  readonly scope = "session";
  /** The requests that are using it. */
  users = 0;
  lastUsed = 0;

  constructor(
    private readonly sessions: Sessions,
    public key: string,
  ) {
    super();
  }

  holderOf(scope: string): Lifetime | undefined {
    return scope === "session" ? this : undefined;
  }

  /** A session whose contexts have all closed is of no more use. */
  override dropStore(engine: Engine): void {
    super.dropStore(engine);
    if (this.stores.size === 0) void this.sessions.discard(this);
  }
}

/** The live sessions, bounded in number and in idle time. */
export class Sessions {
  /** The one that was used longest ago comes first. */
  readonly #byKey = new Map<string, Session>();
  /** Those that no second request has come back to. */
  readonly #unvisited = new Set<Session>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly timeout: number,
    private readonly most: number,
  ) {}

  get size(): number {
    return this.#byKey.size;
  }

  /** Counts as a use. */
  find(key: string): Session | undefined {
    const session = this.#byKey.get(key);
    if (!session) return undefined;
    if (this.#idleTimeLeft(session) <= 0) return void this.discard(session);
    this.#unvisited.delete(session);
    this.#touch(session);
    return session;
  }

  create(key: string): Session {
    if (this.#byKey.size >= this.most) void this.discard(this.#leastNeeded());
    const session = new Session(this, key);
    this.#unvisited.add(session);
    this.#touch(session);
    if (!this.#timer) this.#expireAfter(this.timeout);
    return session;
  }

  rename(session: Session, key: string): void {
    if (!this.#isLive(session) || key === session.key) return;
    this.discardKey(key);
    this.#byKey.delete(session.key);
    session.key = key;
    this.#touch(session);
  }

  release(session: Session): Ending {
    session.users--;
    if (!this.#isLive(session) || session.stores.size === 0)
      return session.users > 0 ? undefined : this.discard(session);
    this.#touch(session);
    return undefined;
  }

  /** Its id stops working at once. Its beans stay until no request is using them. */
  discard(session: Session): Ending {
    if (this.#isLive(session)) this.#byKey.delete(session.key);
    this.#unvisited.delete(session);
    if (this.#byKey.size === 0) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
    }
    return session.users === 0 ? session.end() : undefined;
  }

  discardKey(key: string): void {
    const session = this.#byKey.get(key);
    if (session) void this.discard(session);
  }

  #isLive(session: Session): boolean {
    return this.#byKey.get(session.key) === session;
  }

  #touch(session: Session): void {
    session.lastUsed = performance.now();
    this.#byKey.delete(session.key);
    this.#byKey.set(session.key, session);
  }

  #idleTimeLeft({ users, lastUsed }: Session): number {
    return users > 0 ? this.timeout : lastUsed + this.timeout - performance.now();
  }

  /** Clients that never send the cookie back, such as crawlers, can push out no more than half of the others. */
  #leastNeeded(): Session {
    const [oldest] = this.#unvisited.size * 2 >= this.most ? this.#unvisited : this.#byKey.values();
    return oldest!;
  }

  #expireAfter(delay: number): void {
    if (delay === Infinity) return;
    // A timer would otherwise hold on to the request that set it.
    const start = (): NodeJS.Timeout => setTimeout(() => this.#expire(), Math.min(delay, LONGEST_TIMER));
    this.#timer = frames.run(undefined, start).unref();
  }

  #expire(): void {
    let next = this.timeout;
    for (const session of this.#byKey.values()) {
      const left = this.#idleTimeLeft(session);
      if (left <= 0) {
        void this.discard(session);
      } else if (session.users === 0) {
        next = Math.ceil(left);
        break;
      }
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#byKey.size > 0) this.#expireAfter(next);
  }
}
