import { Injectable } from '@nestjs/common';
import { atField, ShedError } from '../../formats/errors/shed-error.js';
import { type KeyPart, keyStatus, readPublicKey, refusePostdatedKey } from '../../formats/openpgp/index.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { putRow, updateIfChanged } from '../../platform/database/rows.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import type { Caller } from '../access/caller.js';
import { KeyAdded, KeyRevoked, KeyUpdated } from '../events.js';
import { GpgKey } from './gpg-key.entity.js';
import type { KeyView } from './keys.schemas.js';

@Injectable()
export class KeysService {
  constructor(private readonly db: Database) {}

  /** Adding a key again brings in its new subkeys, expiry dates and revocations. A revocation is never undone. */
  async add(caller: Caller, owner: string, armoredKey: string): Promise<KeyView> {
    const { fingerprint } = await atField('armoredKey', readPublicKey(armoredKey));
    return this.db.write(caller, async (tx) => {
      await takeTurn(tx, `keys of ${owner}`);
      const known = await tx.findOneBy(GpgKey, { owner, fingerprint });
      const key = await atField('armoredKey', readPublicKey(armoredKey, known?.armored));
      await atField('armoredKey', refusePostdatedKey(key));
      const parts = known && keyStatus(known.parts) === 'revoked' ? revoked(key.parts) : key.parts;
      if (await putRow(tx, GpgKey, { owner, fingerprint }, { ...key, parts })) {
        (known ? KeyUpdated : KeyAdded).emit(tx, caller, { owner }, { fingerprint });
      }
      return viewKey(await tx.findOneByOrFail(GpgKey, { owner, fingerprint }));
    });
  }

  /** Marks a key as revoked. The key stays, so that what it signed can be shown as signed by a revoked key. */
  async revoke(caller: Caller, owner: string, given: string): Promise<KeyView> {
    const fingerprint = given.replaceAll(' ', '').toUpperCase();
    return this.db.write(caller, async (tx) => {
      await takeTurn(tx, `keys of ${owner}`);
      const key = await tx.findOneBy(GpgKey, { owner, fingerprint });
      if (!key) {
        const advice = `Check the fingerprint. Take one from \`shed key list ${owner}\`. The shed command takes a group's name as --group.`;
        throw new ShedError('not-found', `${owner} has no key with the fingerprint ${given}.`, [], advice);
      }
      key.parts = revoked(key.parts);
      if (await updateIfChanged(tx, GpgKey, { id: key.id }, { parts: key.parts })) {
        KeyRevoked.emit(tx, caller, { owner }, { fingerprint });
      }
      return viewKey(key);
    });
  }

  async list(owner: string, page: PageQuery): Promise<Slice<KeyView>> {
    const keys = await this.db.manager.find(GpgKey, { where: { owner }, order: { id: 'ASC' } });
    return Slice.of(keys.map(viewKey), page);
  }
}

function revoked(parts: readonly KeyPart[]): KeyPart[] {
  return parts.map((part) => ({ ...part, revoked: true }));
}

function viewKey({ owner, fingerprint, parts, userIds, createdAt, armored }: GpgKey): KeyView {
  const [status, expiresAt] = [keyStatus(parts), parts[0]?.expiresAt ?? null];
  return { owner, fingerprint, status, userIds, expiresAt, createdAt: createdAt.toISOString(), armoredKey: armored };
}
