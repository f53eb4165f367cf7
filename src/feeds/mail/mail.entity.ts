import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { CreatedAt, Id, OptionalText, OptionalTime } from '../../platform/database/columns.js';
import { User } from '../../registry/owners/owner.entities.js';

export const MAIL_STATUSES = ['pending', 'sent', 'failed'] as const;

/** A mail is owed, or was. Its text is written only as it is sent, so no row holds the secret of a link. */
@Entity('mails')
export class Mail {
  @Id() id!: number;
  @Column('text') kind!: string;
  @Column('text') @Index() address!: string;
  /** The user is null if the cause named only an address. */
  @OptionalText() @ForeignKey(() => User) @Index() userName!: string | null;
  /** Each line tells of one cause. A mail with very many causes keeps only the first lines. */
  @Column('text', { array: true }) lines!: string[];
  @Column('integer', { default: 1 }) causes!: number;
  @Column('text', { default: 'pending' }) @Index() status!: (typeof MAIL_STATUSES)[number];
  @Column('integer', { default: 0 }) attempts!: number;
  @OptionalText() error!: string | null;
  /** This is the time of its latest cause. */
  @CreatedAt() queuedAt!: Date;
  @CreatedAt() dueAt!: Date;
  @OptionalTime() @Index() finishedAt!: Date | null;
}
