import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Any, ILike } from 'typeorm';
import { type CitationFile, findCitationFile, MAX_CFF_BYTES, readCff } from '../../formats/citation/read-cff.js';
import { citedBy, creatorsOf } from '../../formats/citation/tool-credits.js';
import { asLink, type Citation, distinctAuthors, distinctWorks, tidy, type Work } from '../../formats/citation/work.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { decodeText } from '../../formats/text.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Pace } from '../../platform/http/pace.js';
import { NOT_QUARANTINED, QUARANTINED } from '../../registry/access/visibility.js';
import { labelOf, nameOf, refuseQuarantined } from '../../registry/revisions/find-revision.js';
import { RevisionFile } from '../../registry/revisions/revision.entities.js';
import { pageUrl } from '../addresses.js';
import { caveatOf, type Component, distinctBy, licenseOfComponent, partsOf, reached, statedOf } from './components.js';
import type { Credit } from './exports.schemas.js';

/** A revision's own credit is what its files say, without those that it pins. */
interface OwnCredit extends Pick<Credit, 'authors' | 'references'> {
  file?: CitationFile;
}

type Spend = <Value>(value: Value) => Value;

const PARSED_BYTES = 8 * 1024 * 1024;
/** Parsing a byte of YAML weighs as much as loading this many. */
const PARSING_WEIGHT = 8;
/** The limit covers the text that one request reads and makes. */
const MAX_CHARACTERS = 2 * 1024 * 1024;

@Injectable()
export class CitationsService {
  private readonly parsed = new LRUCache<string, { file?: CitationFile }>({ maxSize: PARSED_BYTES });

  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly settings: Settings,
  ) {}

  /** Cites the revision and then each that it pins, each followed by the works that it asks to have cited. */
  async citation(pace: Pace, root: Component): Promise<Citation> {
    const credits = await this.creditsBelow(pace, root);
    const { synopsis, sourceUrl } = statedOf(root.revision);
    const own = credits.get(root) ?? { authors: [], references: [] };
    const works = await pace.map(credits, ([component, credit]) => [
      ...(component === root ? [] : [this.softwareOf(component, credit)]),
      ...credit.references,
    ]);
    // A suite that names no authors is the work of its members' authors.
    const ofMembers = root.members.flatMap((member) => credits.get(member)?.authors ?? []);
    const authors = own.authors.length > 0 ? own.authors : distinctAuthors(ofMembers);
    const license = own.file?.license ? null : licenseOfComponent(root);
    return {
      software: this.softwareOf(root, { ...own, authors }),
      abstract: own.file?.abstract ?? tidy(synopsis),
      license: own.file?.license ?? license?.text,
      licenseNote: caveatOf(license),
      sourceUrl: own.file?.sourceUrl ?? asLink(sourceUrl),
      keywords: own.file?.keywords ?? [],
      preferred: own.file?.preferred,
      references: distinctWorks(works.flat()).filter((work) => work !== own.file?.preferred),
    };
  }

  /** Each revision is given in full once, so that the tree grows no faster than the graph. */
  async creditTree(pace: Pace, root: Component): Promise<Credit> {
    const credits = await this.creditsBelow(pace, root);
    const nodeOf = (component: Component): Credit => {
      const { revision, tools } = component;
      const name = { ...nameOf(revision), type: revision.installable.type };
      const credit = credits.get(component);
      credits.delete(component);
      if (!credit) {
        return {
          ...name,
          repeated: true,
          authors: [],
          references: [],
          requirements: [],
          members: [],
          dependencies: [],
        };
      }
      const requirements = NOT_QUARANTINED.has(revision) ? tools.flatMap((tool) => tool.requirements) : [];
      return {
        ...name,
        repeated: false,
        authors: credit.authors,
        references: credit.references,
        requirements: distinctBy(requirements, ({ type, name, version }) => [type, name, version]),
        members: [],
        dependencies: [],
      };
    };
    const top: Credit[] = [];
    const pending: [Component, Credit[]][] = [[root, top]];
    for (let next; (next = pending.pop());) {
      const [component, siblings] = next;
      const node = nodeOf(component);
      siblings.push(node);
      for (const kind of node.repeated ? [] : (['dependencies', 'members'] as const)) {
        for (const pinned of component[kind].toReversed()) pending.push([pinned, node[kind]]);
      }
      await pace.step();
    }
    return top[0] as Credit;
  }

  /** Uses the revision's version and date, since a CITATION.cff often lags behind or covers a whole repository. */
  private softwareOf({ revision }: Component, { authors, file }: OwnCredit): Citation['software'] {
    const { installable, version, publishedAt, createdAt, sha256 } = revision;
    return {
      kind: file?.software.kind ?? 'software',
      title: file?.software.title ?? formatName(installable),
      authors: authors.length > 0 ? authors : [{ kind: 'organization', name: installable.owner }],
      version,
      date: (publishedAt ?? createdAt).toISOString().slice(0, 10),
      doi: file?.software.doi,
      url: asLink(pageUrl(this.settings.url, nameOf(revision))),
      note: `sha256:${sha256}`,
    };
  }

  private async creditsBelow(pace: Pace, root: Component): Promise<Map<Component, OwnCredit>> {
    refuseQuarantined(root.revision);
    const components = reached([root]);
    const found = await pace.load(components, (batch) =>
      this.db.manager.find(RevisionFile, {
        where: { revisionId: Any(batch.map(({ revision }) => revision.id)), path: ILike('%citation.cff') },
        order: { path: 'ASC' },
      }),
    );
    const candidates = new Map(components.map(({ revision }) => [revision.id, [] as RevisionFile[]]));
    for (const file of found) candidates.get(file.revisionId)?.push(file);
    const credits = new Map<Component, OwnCredit>();
    let characters = 0;
    const spend: Spend = (value) => {
      characters += JSON.stringify(value).length;
      if (characters <= MAX_CHARACTERS) return value;
      throw new ShedError(
        'too-much-to-cite',
        `The credits of ${labelOf(root.revision)} exceed ${MAX_CHARACTERS} characters.`,
      );
    };
    for (const component of components) {
      // Nothing is read from a quarantined revision's files.
      if (QUARANTINED.has(component.revision)) {
        credits.set(component, { authors: [], references: [] });
        continue;
      }
      const stored = findCitationFile(candidates.get(component.revision.id) ?? []);
      await pace.work(Math.min(stored?.size ?? 0, MAX_CFF_BYTES) * PARSING_WEIGHT);
      const file = stored && stored.size <= MAX_CFF_BYTES ? await this.read(stored) : undefined;
      credits.set(component, creditOf(component, file && spend(file), spend));
    }
    return credits;
  }

  private async read({ path, sha256, size }: RevisionFile): Promise<CitationFile | undefined> {
    const { file } = this.parsed.get(sha256) ?? readCff({ path, text: decodeText(await this.blobs.read(sha256)).text });
    this.parsed.set(sha256, { file }, { size: size + 1 });
    return file;
  }
}

function creditOf(component: Component, file: CitationFile | undefined, spend: Spend): OwnCredit {
  const creators = distinctAuthors(partsOf(component).flatMap(creatorsOf));
  const citations = distinctBy(
    component.tools.flatMap((tool) => tool.citations),
    ({ value }) => value,
  );
  const references: Work[] = [
    ...(file?.preferred ? [file.preferred] : []),
    ...(file?.references ?? []),
    ...citations.flatMap((citation) => spend(citedBy(spend(citation)))),
  ];
  const authors = distinctAuthors([...(file?.software.authors ?? []), ...spend(creators)]);
  return { file, authors, references: distinctWorks(references) };
}
