import { Column, Entity, PrimaryColumn } from 'typeorm';
import { CreatedAt, Flag, OptionalText, OptionalTime } from '../../platform/database/columns.js';

/** This table has one row. All of the mirror's tables are emptied when SHED_UPSTREAM names another shed. */
@Entity('mirror_upstreams')
export class UpstreamState {
  @PrimaryColumn('text') url!: string;
  /** A Galaxy Shed may call itself by another address than the one that reaches it from here. */
  @OptionalText() publicUrl!: string | null;
  @OptionalTime() reachedAt!: Date | null;
  /** The upstream counts as down while it has a problem. Only the job tries it then, so nobody waits for it. */
  @OptionalText() problem!: string | null;
  @OptionalTime() ownersReadAt!: Date | null;
  @OptionalText() ownersProblem!: string | null;
  @CreatedAt() ownersDueAt!: Date;
}

/** The upstream has, or once had, an owner of this name. */
@Entity('mirror_owners')
export class UpstreamOwner {
  @PrimaryColumn('text') name!: string;
  /** A site admin may give a released name to a user or a group here. */
  @Flag() released!: boolean;
}

/** The row tells how the last fetch of a repository went. The repository need not be here. */
@Entity('mirror_repositories')
export class MirroredRepository {
  @PrimaryColumn('text') owner!: string;
  @PrimaryColumn('text') name!: string;
  @OptionalTime() checkedAt!: Date | null;
  @OptionalText() problem!: string | null;
  @Column('integer', { default: 0 }) failures!: number;
  @OptionalTime() retryAt!: Date | null;
}

/** An ask is a wish that waits for the job. It stays as a miss if the upstream lacks what it names. */
@Entity('mirror_asks')
export class Ask {
  @PrimaryColumn('text') owner!: string;
  @PrimaryColumn('text') name!: string;
  /** A site admin's ask of the kind `refresh` is fetched even if the repository is here. */
  @PrimaryColumn('text') kind!: 'repository' | 'revision' | 'changeset' | 'tool' | 'refresh';
  @PrimaryColumn('text') selector!: string;
  @Column('text') party!: string;
  @CreatedAt() askedAt!: Date;
  @OptionalTime() missedAt!: Date | null;
  /** The asker wrote `owner/name` with these capitals. The miss of a repository keeps them as its selector. */
  @OptionalText() spelled!: string | null;
}

/** The row counts a party's asks in the hour that began with its first. */
@Entity('mirror_allowances')
export class AskAllowance {
  @PrimaryColumn('text') party!: string;
  @Column('integer') used!: number;
  @Column('timestamptz') endsAt!: Date;
}
