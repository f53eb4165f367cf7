import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { CreatedAt, Id, OptionalText, OptionalTime } from '../../platform/database/columns.js';
import type { Scope } from '../access/caller.js';
import { Group, User } from '../owners/owner.entities.js';

@Entity('api_tokens')
export class ApiToken {
  @Id() id!: number;
  @Column('text') name!: string;
  /** The hash is the secret's sha256. The secret is random enough to need no slow hash. */
  @Column('text', { unique: true }) hash!: string;
  @Column('text') @ForeignKey(() => User) @Index() userName!: string;
  /** A token with a group acts only for that group. */
  @OptionalText() @ForeignKey(() => Group) groupName!: string | null;
  @Column('text', { array: true }) scopes!: Scope[];
  /** Each pattern is `owner/name` or `owner/*`. Null covers every installable. */
  @Column('text', { array: true, nullable: true }) installables!: string[] | null;
  /** A token with an epoch ends when its user's sessions do. */
  @Column('integer', { nullable: true }) sessionEpoch!: number | null;
  @Column('timestamptz') expiresAt!: Date;
  @OptionalTime() revokedAt!: Date | null;
  @OptionalTime() lastUsedAt!: Date | null;
  @CreatedAt() createdAt!: Date;
}
