import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { User } from '../../registry/owners/owner.entities.js';

/** A link proves that someone reads an address. A user has one for each purpose, so a new one ends the last. */
@Entity('mailed_links')
export class MailedLink {
  @PrimaryColumn('text') @ForeignKey(() => User) userName!: string;
  /** The purpose is also the kind of the link's mail, and the path of its page. */
  @PrimaryColumn('text') purpose!: 'verify-address' | 'reset-password';
  @Column('text') address!: string;
  /** The hash is the secret's sha256. It is null until the mail is written, because only then is a secret made. */
  @Column('text', { nullable: true, unique: true }) hash!: string | null;
  @Column('timestamptz') expiresAt!: Date;
}
