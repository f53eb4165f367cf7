/**
 * A write says what it did by emitting an event in its transaction, and only if it changed something. The listeners run
 * just before that transaction commits, so what they write stands or falls with the write. To find the listeners of
 * an event, find the references to its kind. The few that hear every event use `onAny` or `afterAny`.
 */
import type { EntityManager } from 'typeorm';

/** An actor is whoever made a write: a user, or a service that has no account. */
export interface Actor {
  kind: 'user' | 'service';
  name: string;
  /** The token is the API token that the actor used, if there was one. */
  tokenId: number | null;
  /** A service may work for a user who allowed it, in a run that has a URL. */
  agency?: { allowedBy: string; run: string };
  /** The signal is aborted when the actor's client has left. */
  signal?: AbortSignal;
  /**
   * Throws if the actor may no longer do what they asked for. It runs while the write holds its locks, and reads outside
   * the transaction, so that a write may end its own actor's rights.
   */
  confirmRights?: () => Promise<void>;
}

/** A subject is an owner. With `name` it is an installable, with `version` too a revision, and when empty the shed. */
export interface Subject {
  owner?: string;
  name?: string;
  version?: string;
}

export interface ShedEvent<About extends Subject = Subject, Details = unknown, By extends Actor = Actor> {
  action: string;
  actor: By;
  subject: About;
  details: Details;
}

/** A listener gets the events that it asked for from one transaction, in order. It may throw, but it cannot emit. */
export type Listener<Heard = ShedEvent> = (tx: EntityManager, events: Heard[]) => Promise<void>;

const emitted = new WeakMap<EntityManager, ShedEvent[]>();

export class EventKind<About extends Subject = Subject, Details = void, By extends Actor = Actor> {
  /** The action is the event's name in the audit log and the feeds, so it never changes. */
  constructor(readonly action: `${string}.${string}`) {}

  emit(tx: EntityManager, actor: By, subject: About, details: Details): void {
    const events = emitted.get(tx);
    if (!events) throw new Error(`${this.action} was emitted by a listener, or outside Database.write.`);
    events.push({ action: this.action, actor, subject, details });
  }
}

type EventOf<Kind> =
  Kind extends EventKind<infer About, infer Details, infer By> ? ShedEvent<About, Details, By> : never;

type AnyKind = Pick<EventKind, 'action'>;

/** Events keeps the listeners of one database. Modules add theirs when they are constructed. */
export class Events {
  private readonly listeners: Listener[] = [];
  private readonly lastListeners: Listener[] = [];
  private readonly afterwards: ((events: ShedEvent[]) => Promise<void>)[] = [];

  on<Kind extends AnyKind>(kinds: readonly Kind[], listener: Listener<EventOf<Kind>>): void {
    this.listeners.push(onlyFor(kinds, listener));
  }

  onAny(listener: Listener): void {
    this.listeners.push(listener);
  }

  /** Adds a listener that runs after the others, for work under a lock that all writes share. */
  onLast<Kind extends AnyKind>(kinds: readonly Kind[], listener: Listener<EventOf<Kind>>): void {
    this.lastListeners.push(onlyFor(kinds, listener));
  }

  /** Adds a listener that runs once a transaction with events has ended, before its caller learns of that. */
  afterAny(listener: (events: ShedEvent[]) => Promise<void>): void {
    this.afterwards.push(listener);
  }

  /** Runs `work` and its listeners in the transaction that `begin` provides. Only `Database` calls this. */
  async collect<Result>(
    begin: (inside: (tx: EntityManager) => Promise<Result>) => Promise<Result>,
    work: (tx: EntityManager) => Promise<Result>,
    actor: Actor | null,
  ): Promise<Result> {
    const events: ShedEvent[] = [];
    let mayHaveCommitted = false as boolean;
    try {
      return await begin(async (tx) => {
        emitted.set(tx, events);
        const result = await work(tx).finally(() => emitted.delete(tx));
        if (events.length === 0) return result;
        for (const hear of this.listeners) await hear(tx, events);
        // The rights are confirmed as late as can be, short of holding up all other writes for that.
        await actor?.confirmRights?.();
        for (const hear of this.lastListeners) await hear(tx, events);
        mayHaveCommitted = true;
        return result;
      });
    } finally {
      // The `afterAny` listeners run after a failure too, because a commit whose answer was lost may have happened.
      if (mayHaveCommitted) for (const hear of this.afterwards) await hear(events);
    }
  }
}

/** Drops what a transaction has emitted so far, because its writes have been undone. */
export function forgetEvents(tx: EntityManager): void {
  emitted.get(tx)?.splice(0);
}

function onlyFor<Heard>(kinds: readonly AnyKind[], listener: Listener<Heard>): Listener {
  return async (tx, events) => {
    const wanted = events.filter(({ action }) => kinds.some((kind) => kind.action === action));
    if (wanted.length > 0) await listener(tx, wanted as Heard[]);
  };
}
