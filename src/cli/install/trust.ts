/** The command decides itself which signatures count. It takes the shed's word against a signature, never for one. */
import { createReadStream } from 'node:fs';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { PlannedRevision } from '../../registry/revisions/revisions.schemas.js';

type Signed = Pick<PlannedRevision, 'owner' | 'name' | 'version' | 'type' | 'members' | 'signatures'>;

export interface TrustPolicy {
  required: boolean;
  /** Only these keys count, unless the list is empty. */
  fingerprints: readonly string[];
}

export interface Signers {
  /** These fingerprints name the primary keys whose signatures count. */
  fingerprints: string[];
  warnings: Warning[];
}

/** Throws only if the archive does not match a signature. Whatever else is wrong with one gives a warning. */
export async function findSigners(revision: Signed, archivePath: string): Promise<Signers> {
  const signers: Signers = { fingerprints: [], warnings: [] };
  const warn = (code: Warning['code'], message: string): void => void signers.warnings.push({ code, message });
  for (const { armored, armoredKey, status: reported, signatureExpired } of revision.signatures) {
    const pgp = await import('../../formats/openpgp/index.js');
    try {
      const [key, signature] = [await pgp.readPublicKey(armoredKey), await pgp.readSignature(Buffer.from(armored))];
      const status = reported === 'revoked' ? reported : pgp.keyStatus(key.parts, signature.keyId);
      if (status === 'revoked') {
        warn('signature-ignored', `The key ${key.fingerprint} is revoked, so its signature does not count.`);
        continue;
      }
      await pgp.verifySignature(signature, key, createReadStream(archivePath));
      if (signatureExpired || pgp.hasExpired(signature)) {
        warn('signature-expired', `The signature by ${key.fingerprint} has expired, so it does not count.`);
        continue;
      }
      signers.fingerprints.push(key.fingerprint);
      if (status === 'expired') warn('signature-expired', `The key ${key.fingerprint} has expired since it signed.`);
    } catch (error) {
      if (!(error instanceof ShedError)) throw error;
      if (error instanceof pgp.SignatureMismatch) {
        throw new ShedError(error.code, `${formatName(revision)}: ${error.message}`);
      }
      warn('signature-ignored', error.message);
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
  return warnings.length > 0
    ? `has no signature that counts. ${warnings
        .map(({ message }) => message)
        .join(' ')
        .replace(/\.$/, '')}`
    : 'is not signed';
}
