import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { CreatedAt, Flag, Id, OptionalText, OptionalTime } from '../../platform/database/columns.js';
import type { GroupRole } from '../access/caller.js';

/** Users and groups share one namespace. A name is never changed or reused, so it serves as the key everywhere. */
@Entity('owners')
export class Owner {
  @PrimaryColumn('text') name!: string;
  @Column('text') kind!: 'user' | 'group';
  /** When this is set, every installable that the owner controls acts as if it had the same flag. */
  @Flag() requireVersionBump!: boolean;
}

@Entity('users')
export class User {
  @PrimaryColumn('text') @ForeignKey(() => Owner) name!: string;
  /** The address is kept in lower case, and a provider may give none. */
  @Column('text', { nullable: true, unique: true }) email!: string | null;
  @OptionalText() passwordHash!: string | null;
  @Flag() siteAdmin!: boolean;
  @Flag() moderator!: boolean;
  @Flag() disabled!: boolean;
  /** A session is valid only while the epoch is what it was at sign-in, so raising the epoch ends every session. */
  @Column('integer', { default: 0 }) sessionEpoch!: number;
  @CreatedAt() createdAt!: Date;
}

/** An identity is an account at a provider. It is known by its id there, because logins and addresses change hands. */
@Entity('identities')
@Unique(['issuer', 'subject'])
export class Identity {
  @Id() id!: number;
  @Column('text') issuer!: string;
  @Column('text') subject!: string;
  /** The provider's name and the login there are only for showing. */
  @Column('text') provider!: string;
  @OptionalText() login!: string | null;
  @Column('text') @ForeignKey(() => User) @Index() userName!: string;
  @CreatedAt() createdAt!: Date;
}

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
  /** An outer module suspends a member, who then has none of the role's rights. */
  @OptionalTime() suspendedAt!: Date | null;
}
