import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { NULL_NODE, shortId } from '../../formats/mercurial/nodes.js';
import { formatName } from '../../formats/names.js';
import { NOT_QUARANTINED } from '../../registry/access/visibility.js';
import type { Installable } from '../../registry/installables/installable.entities.js';

/** A position is a changeset, with what its revision says about serving it. An imported one may have no revision. */
export interface Position {
  number: number;
  node: string;
  revisionId: number | null;
  publishedAt: Date | null;
  quarantineReason: string | null;
}

/** Mercurial's null revision is the parent of the first changeset, and the head of an empty repository. */
const START: Position = { number: -1, node: NULL_NODE, revisionId: null, publishedAt: null, quarantineReason: null };

const NUMBER = /^(0|[1-9]\d{0,8})$/;
const NODE_PREFIX = /^[0-9a-f]{1,40}$/i;

/**
 * Shows an installable as a Mercurial repository, whose history is one line unless it was imported. A private revision
 * has no changeset, so it is absent.
 */
export class Repository {
  constructor(
    private readonly db: EntityManager,
    readonly installable: Installable,
  ) {}

  /** Returns the newest changeset that is not quarantined. */
  async head(): Promise<Position> {
    const [head] = await this.select(`${NOT_QUARANTINED.sql('revisions')} ORDER BY number DESC LIMIT 1`);
    return head ?? START;
  }

  /** Returns the heads, the newest first. Only an imported history can have several. */
  async heads(): Promise<Position[]> {
    const head = await this.head();
    if (this.installable.importedFrom === null) return [head];
    const others = await this.select(
      `number < $2 AND ${NOT_QUARANTINED.sql('revisions')} AND node NOT IN (
         SELECT unnest(ARRAY[parent, coalesce(second_parent, parent)]) FROM changesets
         WHERE installable_id = $1 AND number <= $2) ORDER BY number DESC`,
      head.number,
    );
    return [head, ...others];
  }

  /** Returns the nodes that are here. Quarantined ones count, since a client may have them from before. */
  async known(nodes: readonly string[]): Promise<Position[]> {
    const found = nodes.some((node) => node !== NULL_NODE) ? await this.select('node = ANY($2)', nodes) : [];
    return nodes.includes(NULL_NODE) ? [START, ...found] : found;
  }

  /** Returns the number up to which a client with these nodes surely has every changeset. It stops at any fork. */
  async heldUpTo(nodes: readonly string[]): Promise<number> {
    const { number } = newest(await this.known(nodes));
    if (this.installable.importedFrom === null || number < 0) return number;
    const [{ fork }] = await this.db.query<[{ fork: number | null }]>(
      `SELECT min(coalesce(above.number, -1)) AS fork FROM changesets child
         LEFT JOIN changesets above ON (above.installable_id, above.node) = ($1, child.parent)
       WHERE child.installable_id = $1 AND child.number <= $2 AND coalesce(above.number, -1) < child.number - 1`,
      [this.installable.id, number],
    );
    return fork ?? number;
  }

  /** Returns the newest of the nodes, and throws if one of them is unknown or quarantined. */
  async newestWanted(nodes: readonly string[]): Promise<Position> {
    const found = await this.known(nodes);
    const absent = nodes.find((node) => !found.some((position) => position.node === node));
    if (absent) throw this.unknown(absent);
    return newest(found.map((position) => this.refuseQuarantined(position)));
  }

  /** Resolves `hg clone -r KEY`. A key is never a version: Galaxy's `-r 1` must not become the version "1". */
  async lookUp(key: string): Promise<Position> {
    if (key === 'tip' || key === 'default') return this.head();
    if (key === 'null' || key === NULL_NODE || key === shortId(NULL_NODE)) return START;
    if (NUMBER.test(key)) {
      // Mercurial would go on to try a number that is too high as a prefix, and so give some other changeset.
      const [numbered] = await this.select('number = $2', Number(key));
      if (!numbered) throw this.unknown(key);
      return this.refuseQuarantined(numbered);
    }
    const [match, rival] = NODE_PREFIX.test(key) ? await this.select('starts_with(node, lower($2)) LIMIT 2', key) : [];
    if (!match) throw this.unknown(key);
    if (rival) throw new ShedError('invalid-request', `"${key}" is ambiguous: give more digits of the changeset id.`);
    return this.refuseQuarantined(match);
  }

  private select(condition: string, ...values: unknown[]): Promise<Position[]> {
    return this.db.query(
      `SELECT number, node, revision_id AS "revisionId", published_at AS "publishedAt", quarantine_reason AS "quarantineReason"
       FROM changesets LEFT JOIN revisions ON revisions.id = revision_id
       WHERE changesets.installable_id = $1 AND ${condition}`,
      [this.installable.id, ...values],
    );
  }

  private unknown(key: string): ShedError {
    return new ShedError('not-found', `${formatName(this.installable)} has no changeset "${key.slice(0, 100)}".`);
  }

  private refuseQuarantined(position: Position): Position {
    const { number, node, quarantineReason } = position;
    if (NOT_QUARANTINED.has(position)) return position;
    const label = `Changeset ${number}:${shortId(node)} of ${formatName(this.installable)}`;
    throw new ShedError('quarantined', `${label} is quarantined: ${String(quarantineReason)}`);
  }
}

function newest(positions: readonly Position[]): Position {
  return positions.reduce((best, position) => (position.number > best.number ? position : best), START);
}
