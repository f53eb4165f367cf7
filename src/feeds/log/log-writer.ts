import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { RevisionName } from '../../formats/names.js';
import { hostOf } from '../../formats/shed-url.js';
import { Signer } from '../../formats/tlog/checkpoint.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Fact } from '../../platform/database/fact.entity.js';
import { StartUp } from '../../platform/start-up.js';
import { RevisionPublished } from '../../registry/events.js';
import { PublishSequence } from '../../registry/publishing/publish-sequence.js';
import { LogEntry } from './log.entities.js';
import { lossesIn, refuseReuse, versionsLostTo } from './lost-versions.js';
import { append, entriesForRevisions, IS_UNLOGGED, takeTurnAtLog } from './stored-log.js';

const ENTRIES_A_BATCH = 5000;

/** The writer gives each revision its entry, in the transaction that makes it public. */
@Injectable()
export class LogWriter {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    startUp: StartUp,
    sequence: PublishSequence,
  ) {
    sequence.reservedVersions = versionsLostTo;
    db.events.onLast([RevisionPublished], (tx, events) =>
      this.logPublished(
        tx,
        events.map(({ subject }) => subject),
      ),
    );
    startUp.add(() => this.catchUp());
  }

  /** Gives an empty log its key, and logs what an earlier release has published, from the oldest on. */
  async catchUp(): Promise<void> {
    for (let isDone = false; !isDone;) {
      isDone = await this.db.transaction(async (tx) => {
        await takeTurnAtLog(tx);
        await this.settleKey(tx);
        const unlogged = `SELECT id, row_number() OVER (ORDER BY published_at, id) AS place
          FROM (SELECT id, published_at FROM revisions r WHERE ${IS_UNLOGGED} ORDER BY published_at, id LIMIT $1) oldest`;
        const entries = await entriesForRevisions(tx, unlogged, [ENTRIES_A_BATCH]);
        await append(tx, entries);
        return entries.length < ENTRIES_A_BATCH;
      });
    }
  }

  /** Returns the name for a new key. A note's key may have neither a space nor a plus sign in its name. */
  get origin(): string {
    return `${hostOf(this.settings.url).replaceAll('+', '%2B')}/tlog`;
  }

  private async logPublished(tx: EntityManager, names: readonly RevisionName[]): Promise<void> {
    await takeTurnAtLog(tx);
    const published = `SELECT r.id, place FROM unnest($1::text[], $2::text[], $3::text[])
        WITH ORDINALITY AS wanted (owner, name, version, place)
      JOIN installables i USING (owner, name) JOIN revisions r ON (r.installable_id, r.version) = (i.id, wanted.version)
      WHERE ${IS_UNLOGGED}`;
    const columns = (['owner', 'name', 'version'] as const).map((part) => names.map((each) => each[part]));
    const entries = await entriesForRevisions(tx, published, columns);
    // A loss may have been declared since the version was chosen.
    for (const { entry, losses } of entries) refuseReuse(entry, lossesIn(losses));
    await append(tx, entries);
  }

  /**
   * An operator may choose the shed's URL after its first start, so the key's name follows that until an entry exists.
   * From then on only a restart of the log changes the key, even one that is damaged.
   */
  private async settleKey(tx: EntityManager): Promise<void> {
    if (await tx.exists(LogEntry)) return;
    const seed = Signer.from((await tx.findOneBy(Fact, { name: 'log-key' }))?.value ?? '')?.seed;
    await tx.upsert(Fact, { name: 'log-key', value: new Signer(this.origin, seed).secret }, ['name']);
  }
}
