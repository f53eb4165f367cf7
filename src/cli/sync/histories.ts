/** The cache holds the Mercurial histories of a Tool Shed's repositories. Only what is new is pulled, once in a run. */
import { LRUCache } from 'lru-cache';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';
import { readManifest } from '../../formats/mercurial/nodes.js';
import { plainTree } from '../../formats/mercurial/plain-tree.js';
import type { TextOf } from '../../formats/mercurial/read-changegroup.js';
import type { InstallableName } from '../../formats/names.js';
import { repositoryOf } from '../../formats/toolbox/toolbox.js';
import { pull } from '../../formats/toolshed/pull.js';
import type { Remote } from '../../formats/toolshed/remote.js';
import { clonePathOf } from '../../formats/toolshed/repositories.js';
import type { Cache } from '../cache/cache.js';
import type { StoredHistory } from '../cache/records.js';
import { hasCode } from '../failures.js';
import { LOCAL_LIMITS } from '../stored-archive.js';
import { remembered } from './grouping.js';

type Named = InstallableName & { isDeprecated: boolean };

const EMPTY: StoredHistory = { changesets: [], files: [] };
const ATTEMPTS = 3;

export class Histories {
  // Revisions are worked on in the order of their repositories, so few histories need to be in memory.
  private readonly recent = new LRUCache<string, StoredHistory>({ max: 16 });
  private readonly pulls = new Map<string, Promise<void>>();
  private readonly renewals = new Map<string, Promise<void>>();

  constructor(
    private readonly host: string,
    private readonly remote: Remote,
    private readonly cache: Cache,
  ) {}

  /** Returns the history, and pulls only if the cache lacks one of `changesets`. The result may still lack them. */
  async covering(name: Named, changesets: readonly string[]): Promise<StoredHistory> {
    const held = this.held(name);
    if (changesets.every((changeset) => numberIn(held, changeset) !== undefined)) return held;
    await remembered(this.pulls, this.keyOf(name), () => this.pull(name, held));
    return this.held(name);
  }

  /** Pulls the whole history again, which mends its files in the cache. */
  renew(name: Named): Promise<void> {
    return remembered(this.renewals, this.keyOf(name), () => this.pull(name, EMPTY));
  }

  /** Returns the files of a changeset, as an import would put them into its archive. */
  checkOut(history: StoredHistory, number: number): Promise<{ files: IndexedFile[]; warnings: Warning[] }> {
    const contents = new Map(history.files.map((file) => [file.node + file.path, file]));
    const manifest = manifestIn(history, history.changesets[number]?.manifestNode) ?? Buffer.alloc(0);
    const files = readManifest(manifest).map(({ node, ...entry }) => {
      const { sha256, size } = contents.get(node + entry.path) as StoredHistory['files'][number];
      return { ...entry, sha256, size };
    });
    return plainTree(files, (sha256) => Promise.resolve(this.cache.content(sha256)));
  }

  private async pull(name: Named, held: StoredHistory, attempt = 1): Promise<void> {
    try {
      const news = await pull(this.remote, clonePathOf(name), {
        changesets: held.changesets,
        files: () => Promise.resolve(held.files),
        textOf: this.textsIn(held),
        keep: (sha256, content) => this.cache.keep(sha256, content),
        // A refusal can come with the status 200, which only the question for the heads tells from a damaged bundle.
        expectsNews: !name.isDeprecated,
        maxBytes: LOCAL_LIMITS.unpackedBytes,
      });
      const changesets = (news?.changesets ?? []).map(
        ({ node, parent, secondParent, manifestNode, text, manifest }) => {
          return {
            node,
            parent,
            secondParent,
            manifestNode,
            text: text.toString('base64'),
            manifest: manifest?.toString('base64') ?? null,
          };
        },
      );
      const files = (news?.files ?? []).map(({ path, node, metadata, sha256, size }) => {
        return { path, node, metadata: metadata.toString('base64'), sha256, size };
      });
      const history = { changesets: [...held.changesets, ...changesets], files: [...held.files, ...files] };
      this.cache.write('histories', this.keyOf(name), history);
      this.recent.set(this.keyOf(name), history);
    } catch (error) {
      // Either the transfer was damaged, or what the cache holds is no base for it.
      if (attempt === ATTEMPTS || !hasCode(error, 'corrupt-history', 'history-diverged', 'not-cached')) throw error;
      await this.pull(name, hasCode(error, 'corrupt-history') && attempt === 1 ? held : EMPTY, attempt + 1);
    }
  }

  private textsIn(held: StoredHistory): TextOf {
    return (log, node) => {
      if (log.kind === 'manifest') return Promise.resolve(manifestIn(held, node));
      if (log.kind !== 'file') {
        const changeset = held.changesets.find((each) => each.node === node);
        return Promise.resolve(changeset && Buffer.from(changeset.text, 'base64'));
      }
      const file = held.files.find((each) => each.node === node && each.path === log.path);
      return Promise.resolve(
        file && Buffer.concat([Buffer.from(file.metadata, 'base64'), this.cache.content(file.sha256)]),
      );
    };
  }

  private held(name: Named): StoredHistory {
    const key = this.keyOf(name);
    const history = this.recent.get(key) ?? this.cache.read('histories', key) ?? EMPTY;
    this.recent.set(key, history);
    return history;
  }

  private keyOf({ owner, name }: InstallableName): string {
    return repositoryOf({ host: this.host, owner, name });
  }
}

export function numberIn({ changesets }: StoredHistory, changeset: string): number | undefined {
  const number = changesets.findIndex(({ node }) => node.startsWith(changeset));
  return number === -1 ? undefined : number;
}

/** Returns a manifest's text, which is kept with the first changeset that had it. */
function manifestIn({ changesets }: StoredHistory, node: string | undefined): Buffer | undefined {
  const text = changesets.find(({ manifestNode, manifest }) => manifestNode === node && manifest !== null)?.manifest;
  return typeof text === 'string' ? Buffer.from(text, 'base64') : undefined;
}
