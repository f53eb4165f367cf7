import { Injectable } from '@nestjs/common';
import { type EntityManager, type FindOptionsWhere, IsNull } from 'typeorm';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { formatName } from '../../../formats/names.js';
import { clipped } from '../../../formats/text.js';
import { readToolinfo, type ToolinfoEntry } from '../../../formats/toolinfo/read-toolinfo.js';
import { Database } from '../../../platform/database/database.js';
import type { Caller } from '../../../registry/access/caller.js';
import { requireCreator } from '../../../registry/access/policy.js';
import { loadInstallable, lockInstallable } from '../../../registry/installables/find-installable.js';
import { Installable } from '../../../registry/installables/installable.entities.js';
import type { RecordChange } from '../../../registry/installables/installables.schemas.js';
import {
  InstallablesService,
  setDeprecation,
  updateInstallable,
} from '../../../registry/installables/installables.service.js';
import type { Source } from '../source.entities.js';
import { usableRecord } from '../usable-record.js';
import type { Visit, Visitor } from '../visit.js';

/**
 * Each record of a toolinfo.json is an `external` installable, read-only but for its annotations. It belongs to the
 * owner and the URL that it came from, so no other source can write to it.
 */
@Injectable()
export class ToolinfoVisitor implements Visitor {
  constructor(
    private readonly db: Database,
    private readonly installables: InstallablesService,
  ) {}

  async visit(visit: Visit): Promise<void> {
    const { source, caller } = visit;
    const { owner, url } = source;
    requireCreator(caller, { owner, name: '*' });
    const entries: { name?: string; isValid: boolean }[] = [];
    for (const entry of readToolinfo(await visit.fetchFile(url, 'json'))) {
      await visit.giveWay();
      const { name, record, problems } = entry;
      entries.push({ name, isValid: !!record });
      const label = name ? formatName({ owner, name }) : `record ${entries.length}`;
      for (const { place, message } of problems) {
        visit.tell(record ? 'warning' : 'refused', label, {
          code: record ? 'odd-entry' : 'invalid-content',
          message,
          ...place,
        });
      }
      if (name && record)
        await visit.attempt(label, () => this.follow(visit, name, usableRecord(visit, label, record), entry));
    }

    // A nameless record could be any missing entry. A file with no valid record may be an error message with a name.
    const isDoubtful = entries.some(({ name }) => !name) || !entries.some(({ isValid }) => isValid);
    const listed = new Set(entries.map(({ name }) => name));
    for (const entry of await this.db.manager.findBy(Installable, {
      ...entriesOf(source),
      deprecationReason: IsNull(),
    })) {
      if (listed.has(entry.name)) continue;
      if (isDoubtful) {
        const message = 'It was not found in the file. It stays as it is until the file can be read.';
        visit.tell('warning', formatName(entry), { code: 'odd-entry', message });
        continue;
      }
      const reason = 'Its source no longer lists it.';
      const deprecated = await visit.write((tx) => deprecateEntry(tx, caller, entry, reason));
      if (deprecated) visit.tell('deprecated', formatName(entry), { message: reason });
    }
  }

  async moveEntries(tx: EntityManager, source: Source, url: string): Promise<void> {
    await tx.update(Installable, entriesOf(source), { importedFrom: url });
  }

  /** Deprecates the entries of a source that is being removed. Registering its URL again brings them back. */
  async abandonEntries(tx: EntityManager, caller: Caller, source: Source): Promise<void> {
    const where = { ...entriesOf(source), deprecationReason: IsNull() };
    for (const entry of await tx.find(Installable, { where, order: { id: 'ASC' } })) {
      await deprecateEntry(tx, caller, entry, 'Its source was removed.');
    }
  }

  private async follow(
    visit: Visit,
    name: string,
    record: RecordChange,
    { deprecation }: ToolinfoEntry,
  ): Promise<void> {
    const { source, caller } = visit;
    const { owner, url } = source;
    const [label, comment] = [formatName({ owner, name }), clipped(`From ${url}`, 1000)];
    const fields = { synopsis: '', ...record, owner, name, type: 'external', comment } as const;
    const outcome = await visit.write(async (tx) => {
      const found = await loadInstallable(tx, { owner, name });
      // The entry is judged under its lock, because a hand-over may take it from the source at any time.
      const existing = found && (await lockInstallable(tx, found));
      if (existing && !(existing.type === 'external' && existing.readOnly && existing.importedFrom === url)) {
        throw new ShedError('name-taken', `${label} exists, and does not belong to this source.`);
      }
      const entry =
        existing ?? (await this.installables.insert(tx, caller, fields, { importedFrom: url, readOnly: true }));
      const updated = existing && (await updateInstallable(tx, caller, entry, { ...record, comment }));
      const deprecated = await setDeprecation(tx, caller, entry, deprecation ? { reason: deprecation } : null);
      if (!existing) return 'created';
      return updated || deprecated ? 'updated' : undefined;
    });
    if (outcome) visit.tell(outcome, label);
    else visit.run.unchanged++;
  }
}

/** Leaves an entry alone if it has been handed over meanwhile, and returns false then. */
async function deprecateEntry(tx: EntityManager, caller: Caller, entry: Installable, reason: string): Promise<boolean> {
  return (await lockInstallable(tx, entry)).readOnly && setDeprecation(tx, caller, entry, { reason });
}

function entriesOf({ owner, url }: Source): FindOptionsWhere<Installable> {
  return { owner, type: 'external', readOnly: true, importedFrom: url };
}
