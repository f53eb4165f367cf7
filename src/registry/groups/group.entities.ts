import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { CreatedAt, OptionalText } from '../../platform/database/columns.js';
import { Owner, User } from '../users/user.entities.js';

export const GROUP_ROLES = ['admin', 'member'] as const;
export type GroupRole = (typeof GROUP_ROLES)[number];

@Entity('groups')
export class Group {
  @PrimaryColumn('text') @ForeignKey(() => Owner) name!: string;
  @Column('text') description!: string;
  @OptionalText() website!: string | null;
  @CreatedAt() createdAt!: Date;
}

@Entity('memberships')
export class Membership {
  @PrimaryColumn('text') @ForeignKey(() => Group) groupName!: string;
  @PrimaryColumn('text') @ForeignKey(() => User) @Index() userName!: string;
  @Column('text') role!: GroupRole;
}
