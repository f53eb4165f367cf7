import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull, Not } from 'typeorm';
import { formatName } from '../../formats/names.js';
import { Signer } from '../../formats/tlog/checkpoint.js';
import { differenceOf, isReuse, type PinEntry, readEntry, writeEntry } from '../../formats/tlog/entries.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { Fact } from '../../platform/database/fact.entity.js';
import { LogWriter } from './log-writer.js';
import { LogEntry } from './log.entities.js';
import { LogRestarted, LossDeclared } from './log.events.js';
import { append, takeTurnAtLog } from './stored-log.js';

export interface Losses {
  /** These revisions have just been declared lost. */
  lost: string[];
  /** These of them have been published again with other content, before their loss was known. */
  reused: string[];
}

const NAMES_A_BATCH = 5000;

/** An operator takes these ways on after a restore that has lost entries, or after the key has been stolen. */
@Injectable()
export class LogRecovery {
  constructor(
    private readonly db: Database,
    private readonly writer: LogWriter,
  ) {}

  /**
   * Keeps the entries and changes the key, so that no key signs two trees that disagree. `known` are revisions that the
   * shed has had, and those that it now lacks are declared lost.
   */
  async restart(
    actor: Actor,
    reason: string,
    known: readonly PinEntry[],
    dryRun?: boolean,
  ): Promise<Losses & { key: string }> {
    await this.writer.catchUp();
    return this.db.writeOrRehearse(actor, dryRun, async (tx) => {
      await takeTurnAtLog(tx);
      const previous = Signer.from((await tx.findOneBy(Fact, { name: 'log-key' }))?.value ?? '')?.key ?? 'unknown';
      const restarts = await tx.countBy(LogEntry, { revisionId: IsNull(), lostName: IsNull() });
      const { key, secret } = new Signer(`${this.writer.origin}/${restarts + 2}`);
      await tx.upsert(Fact, { name: 'log-key', value: secret }, ['name']);
      await append(tx, [
        { revisionId: null, entry: { kind: 'restart', previous, time: new Date().toISOString(), reason } },
      ]);
      LogRestarted.emit(tx, actor, {}, { key, reason });
      return { key, ...(await declareLost(tx, actor, known)) };
    });
  }

  async declareLost(actor: Actor, known: readonly PinEntry[], dryRun?: boolean): Promise<Losses> {
    await this.writer.catchUp();
    return this.db.writeOrRehearse(actor, dryRun, async (tx) => {
      await takeTurnAtLog(tx);
      return declareLost(tx, actor, known);
    });
  }
}

async function declareLost(tx: EntityManager, actor: Actor, known: readonly PinEntry[]): Promise<Losses> {
  const declared = await tx.findBy(LogEntry, { lostName: Not(IsNull()) });
  const [texts, names] = [new Set(declared.map(({ text }) => text)), new Set(declared.map(({ lostName }) => lostName))];
  const present = await loggedEntries(tx, known);
  const lost: PinEntry[] = [];
  // A bare name adds nothing to an entry with hashes, so the entries with hashes come first.
  for (const each of known.toSorted((left, right) => Number(!left.content) - Number(!right.content))) {
    const [entry, label] = [{ ...each, kind: 'lost' as const }, formatName(each)];
    const here = present.get(label);
    if ((here && !differenceOf(here, entry)) || texts.has(writeEntry(entry)) || (!entry.content && names.has(label)))
      continue;
    texts.add(writeEntry(entry));
    names.add(label);
    lost.push(entry);
  }
  await append(
    tx,
    lost.map((entry) => ({ entry, revisionId: null })),
  );
  if (lost.length > 0) LossDeclared.emit(tx, actor, {}, { count: lost.length });
  const reused = lost.filter((entry) =>
    [present.get(formatName(entry))].some((here) => here && isReuse(here, [entry])),
  );
  return { lost: lost.map(formatName), reused: reused.map(formatName) };
}

async function loggedEntries(tx: EntityManager, wanted: readonly PinEntry[]): Promise<Map<string, PinEntry>> {
  const found = new Map<string, PinEntry>();
  for (let start = 0; start < wanted.length; start += NAMES_A_BATCH) {
    const batch = wanted.slice(start, start + NAMES_A_BATCH);
    const rows = await tx.query<{ text: string }[]>(
      `SELECT text FROM json_to_recordset($1) AS wanted (owner text, name text, version text)
       JOIN installables i USING (owner, name) JOIN revisions r ON (r.installable_id, r.version) = (i.id, wanted.version)
       JOIN log_entries ON revision_id = r.id`,
      [JSON.stringify(batch)],
    );
    for (const { text } of rows) {
      const entry = readEntry(text);
      if (entry?.kind === 'revision') found.set(formatName(entry), entry);
    }
  }
  return found;
}
