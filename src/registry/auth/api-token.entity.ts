import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { CreatedAt, Id, OptionalText, OptionalTime } from '../../platform/database/columns.js';
import type { Scope } from '../access/caller.js';
import { Group, User } from '../owners/owner.entities.js';

@Entity('api_tokens')
export class ApiToken {
  @Id() id!: number;
  @Column('text') name!: string;
  /** The sha256 of the secret, which is random enough to need no slow hash. */
  @Column('text', { unique: true }) hash!: string;
  @Column('text') @ForeignKey(() => User) @Index() userName!: string;
  /** The group that it acts for. */
  @OptionalText() @ForeignKey(() => Group) groupName!: string | null;
  @Column('text', { array: true }) scopes!: Scope[];
  /** `owner/name` or `owner/*`; null for no limit. */
  @Column('text', { array: true, nullable: true }) installables!: string[] | null;
  /** If set, the token ends when the user's sessions do. */
  @Column('integer', { nullable: true }) sessionEpoch!: number | null;
  @Column('timestamptz') expiresAt!: Date;
  @OptionalTime() revokedAt!: Date | null;
  @OptionalTime() lastUsedAt!: Date | null;
  @CreatedAt() createdAt!: Date;
}
