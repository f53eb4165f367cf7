import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import { hostOf } from '../../formats/shed-url.js';
import { Signer } from '../../formats/tlog/checkpoint.js';
import { isSameContent, type PinEntry, readEntry } from '../../formats/tlog/entries.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Fact, settleFact } from '../../platform/database/fact.entity.js';
import { StartUp } from '../../platform/start-up.js';
import { RevisionPublished } from '../../registry/events.js';
import { LogEntry } from './log.entities.js';
import { append, entriesForRevisions, IS_UNLOGGED, takeTurnAtLog } from './stored-log.js';

const ENTRIES_A_BATCH = 5000;

/** The writer gives each revision its entry, in the transaction that makes it public. */
@Injectable()
export class LogWriter {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    startUp: StartUp,
  ) {
    db.events.onLast([RevisionPublished], (tx, events) =>
      this.logPublished(
        tx,
        events.map(({ subject }) => subject),
      ),
    );
    startUp.add(() => this.catchUp());
  }

  /** Gives the log a key if it has none, and logs what an earlier release has published, from the oldest on. */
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
    for (const { entry, losses } of entries) {
      if (losses.every((text) => isSameContent(readEntry(text) as PinEntry, entry))) continue;
      const detail = `${formatName(entry)} was lost in a restore, and this upload is not known to have its content.`;
      throw new ShedError('version-lost', detail);
    }
    await append(tx, entries);
  }

  /** An operator may choose the shed's URL after its first start, so the key's name follows that until an entry exists. */
  private async settleKey(tx: EntityManager): Promise<void> {
    const signer = Signer.from(await settleFact(tx, 'log-key', new Signer(this.origin).secret));
    if (!signer || signer.name === this.origin || (await tx.exists(LogEntry))) return;
    await tx.update(Fact, 'log-key', { value: new Signer(this.origin, signer.seed).secret });
  }
}
