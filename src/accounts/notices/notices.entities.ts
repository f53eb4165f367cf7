import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import type { OptionalNotice } from '../../formats/notices.js';
import { OptionalText } from '../../platform/database/columns.js';
import { ApiToken } from '../../registry/auth/api-token.entity.js';
import { User } from '../../registry/owners/owner.entities.js';

/** A mailbox says where a user's notices go, and which they want. */
@Entity('mailboxes')
export class Mailbox {
  @PrimaryColumn('text') @ForeignKey(() => User) userName!: string;
  /** The user has shown that they read this address. It counts only while it is the account's. */
  @OptionalText() verifiedAddress!: string | null;
  @Column('text', { array: true, default: '{}' }) muted!: OptionalNotice[];
}

/** A token has a row here once its expiry has been announced. */
@Entity('expiry_warnings')
export class ExpiryWarning {
  @PrimaryColumn('integer') @ForeignKey(() => ApiToken, { onDelete: 'CASCADE' }) tokenId!: number;
}
