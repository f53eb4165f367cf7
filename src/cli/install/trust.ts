/** The command decides itself which signatures count. It takes the shed's word against a signature, never for one. */
import { createReadStream } from 'node:fs';
import { messageOf, ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { PlannedRevision } from '../../registry/revisions/revisions.schemas.js';

type Signed = Pick<PlannedRevision, 'owner' | 'name' | 'version' | 'type' | 'members' | 'signatures'>;

export interface TrustPolicy {
  required: boolean;
  /** Only these keys count, unless the list is empty. */
  fingerprints: readonly string[];
}

export interface Signers {
  /** These fingerprints name the primary keys whose signatures verify and are not revoked. */
  fingerprints: string[];
  warnings: Warning[];
}

export async function findSigners(revision: Signed, archivePath: string): Promise<Signers> {
  const signers: Signers = { fingerprints: [], warnings: [] };
  for (const { armored, armoredKey, status: reported } of revision.signatures) {
    const { keyStatus, readPublicKey, readSignature, verifySignature } = await import('../../formats/openpgp.js');
    const [key, signature] = [await readPublicKey(armoredKey), await readSignature(Buffer.from(armored))];
    const status = reported === 'revoked' ? reported : keyStatus(key.parts, signature.keyId);
    const warn = (code: Warning['code'], what: string): void => {
      signers.warnings.push({ code, message: `The key ${key.fingerprint} ${what}.` });
    };
    if (status === 'revoked') {
      warn('signature-ignored', 'is revoked, so its signature does not count');
      continue;
    }
    try {
      await verifySignature(signature, key, createReadStream(archivePath));
      signers.fingerprints.push(key.fingerprint);
      if (status === 'expired') warn('signature-expired', 'has expired since it signed');
    } catch (error) {
      if (!(error instanceof ShedError)) throw error;
      if (status === 'valid') throw new ShedError(error.code, `${formatName(revision)}: ${messageOf(error)}`);
      // The key's owner may have moved its expiry to before the signature, which must not break a pin.
      warn('signature-ignored', 'has expired, and its signature does not verify');
    }
  }
  return signers;
}

/** Requires a signature that counts on each revision, or on a suite whose manifest vouches for it as a member. */
export function requireTrust(signers: ReadonlyMap<Signed, Signers>, policy: TrustPolicy): void {
  if (!policy.required) return;
  const counts = (fingerprint: string): boolean =>
    policy.fingerprints.length === 0 || policy.fingerprints.includes(fingerprint);
  const trusted = new Set(
    [...signers].filter(([, found]) => found.fingerprints.some(counts)).map(([revision]) => formatName(revision)),
  );
  const byName = new Map([...signers.keys()].map((revision) => [formatName(revision), revision]));
  // A set visits what is added while it is iterated, so this reaches nested suites.
  for (const name of trusted) {
    const revision = byName.get(name);
    if (revision?.type === 'suite') for (const member of revision.members) trusted.add(formatName(member));
  }
  const faults = [...signers]
    .filter(([revision]) => !trusted.has(formatName(revision)))
    .map(([revision, found]) => ({
      code: 'signature-required' as const,
      message: `${formatName(revision)} ${lackOf(found)}.`,
    }));
  if (faults.length > 0) throw ShedError.of(faults.reverse());
}

function lackOf({ fingerprints, warnings }: Signers): string {
  if (fingerprints.length > 0) return `is signed only by ${fingerprints.join(' and ')}, which --trust does not name`;
  return warnings.length > 0 ? 'is signed only by a key that is revoked or was not valid' : 'is not signed';
}
