import type { Ending } from "./bean-store";
import { Lifetime } from "./lifetime";
import type { SessionIds } from "./session-ids";
import type { Session, Sessions } from "./sessions";

/** One request, over HTTP or not, and its hold on a session. */
export class ScopedRequest extends Lifetime {
  readonly scope = "request";
  #session: Session | undefined;
  /** Also those that it has invalidated, whose beans it may still be holding. */
  readonly #used: Session[] = [];

  constructor(
    private readonly sessions: Sessions,
    private readonly ids: SessionIds,
  ) {
    super();
  }

  holderOf(scope: string): Lifetime {
    if (scope === "request") return this;
    if (this.ended) return this.#session ?? this;
    return this.existingSession() ?? this.#use(this.sessions.create(this.ids.issue()));
  }

  existingSession(): Session | undefined {
    const session = this.#session;
    if (this.ended || (session && !session.ended && this.ids.stillNames(session.key))) return session;
    for (const key of this.ids.presented()) {
      const found = this.sessions.find(key);
      if (found) return this.#use(found);
    }
    return undefined;
  }

  invalidateSession(): void {
    const session = this.existingSession();
    if (!session) return;
    void this.sessions.discard(session);
    this.ids.withdraw();
    this.#session = undefined;
  }

  changeSessionId(): void {
    const session = this.#session ?? this.existingSession();
    if (session) this.sessions.rename(session, this.ids.issue());
  }

  protected override afterEnd(): Ending {
    this.#session = undefined;
    const endings = this.#used.splice(0).flatMap((session) => this.sessions.release(session) ?? []);
    return endings.length > 0 ? Promise.all(endings) : undefined;
  }

  #use(session: Session): Session {
    session.users++;
    this.#used.push(session);
    return (this.#session = session);
  }
}
