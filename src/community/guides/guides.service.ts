import { Injectable } from '@nestjs/common';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { differingFields } from '../../formats/fields.js';
import { type Guides, NO_GUIDES } from '../../formats/guides/guides.js';
import { isGuideFile, readGuides } from '../../formats/guides/read-guides.js';
import { messagesOf } from '../../formats/guides/translations.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { BlobSource } from '../../platform/blobs/blob-store.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import type { Caller } from '../../registry/access/caller.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { ArchiveReader } from '../../registry/publishing/archive-reader.js';
import { linksToAbsent } from './absent-targets.js';
import { GuideSet, THE_GUIDES } from './guide-set.entity.js';
import { GuidesLoaded, GuidesRemoved } from './guides.events.js';
import type { GuidesView, LoadReport } from './guides.schemas.js';
import { viewGuides } from './view-guides.js';

export const MAX_GUIDE_MIB = 16;

@Injectable()
export class GuidesService {
  constructor(
    private readonly db: Database,
    private readonly reader: ArchiveReader,
  ) {}

  async show(languages: readonly string[]): Promise<GuidesView> {
    const db = this.db.manager;
    const guides = (await db.findOneBy(GuideSet, { id: THE_GUIDES }))?.guides ?? NO_GUIDES;
    const ids = (await lookUpInstallables(db, installablesIn(guides))).map(({ id }) => id);
    return viewGuides(guides, languages, await viewInstallables(db, ids));
  }

  async load(caller: Caller, archive: BlobSource, folder: string, dryRun: boolean): Promise<LoadReport> {
    const { unpacked } = await this.reader.read(archive, folder);
    const wanted = unpacked.files.filter(({ path }) => isGuideFile(path));
    if (wanted.reduce((sum, { size }) => sum + size, 0) > MAX_GUIDE_MIB * 1024 * 1024) {
      throw new ShedError('archive-too-large', `The guides' files are over the limit of ${MAX_GUIDE_MIB} MiB.`);
    }
    const files = [];
    for (const { path } of wanted) files.push({ path, bytes: await unpacked.read(path) });
    const { guides, links, warnings } = readGuides(files);

    const messages = messagesOf(guides);
    const translated = Object.entries(guides.translations).map(([language, pairs]): [string, number] => [
      language,
      [...new Map(pairs).keys()].filter((message) => messages.has(message)).length,
    ]);
    const { pages, categories, documents } = guides;
    const sizes = { pages: pages.length, categories: categories.length, documents: documents.length };
    if (!dryRun) {
      await this.db.write(caller, async (tx) => {
        await takeTurn(tx, 'the guides');
        const current = await tx.findOneBy(GuideSet, { id: THE_GUIDES });
        if (current && differingFields(current, { guides }).length === 0) return;
        await tx.upsert(GuideSet, { id: THE_GUIDES, guides, loadedAt: new Date() }, ['id']);
        GuidesLoaded.emit(tx, caller, {}, sizes);
      });
    }
    const absent = [...(await this.absentFrom(guides)), ...(await linksToAbsent(this.db.manager, links))];
    return {
      ...sizes,
      messages: messages.size,
      translated: Object.fromEntries(translated),
      warnings: [...warnings, ...absent],
      dryRun,
    };
  }

  remove(caller: Caller): Promise<void> {
    return this.db.write(caller, async (tx) => {
      if ((await tx.delete(GuideSet, THE_GUIDES)).affected) GuidesRemoved.emit(tx, caller, {});
    });
  }

  private async absentFrom(guides: Guides): Promise<Warning[]> {
    const named = installablesIn(guides);
    const present = (await lookUpInstallables(this.db.manager, named)).map(formatName);
    return [...new Set(named.map(formatName))]
      .filter((name) => !present.includes(name))
      .map((name) => ({ code: 'odd-guide', message: `There is no installable ${name}. It will show once there is.` }));
  }
}

function installablesIn({ categories }: Guides): InstallableName[] {
  return categories.flatMap(({ entries }) =>
    entries.flatMap((entry) => ('installable' in entry ? entry.installable : [])),
  );
}
