/** The command runs the user's own gpg, so that it never handles secret keys, agents or smart cards itself. */
import { spawn } from 'node:child_process';
import { buffer, text } from 'node:stream/consumers';
import { ShedError, systemCodeOf } from '../formats/errors/shed-error.js';

const SIGNING_ADVICE =
  'Check gpg.conf, and that `gpg --list-secret-keys` shows the key as valid; --key picks one. ' +
  'To ask for a passphrase, gpg needs a terminal and `export GPG_TTY=$(tty)`.';
/** These undo what gpg.conf may say: the first two would drop ended subkeys, and the last writes DNS records. */
const EXPORT_OPTIONS = 'no-export-minimal,no-export-clean,no-export-dane';

/** Returns an armoured, detached signature, made by `key` or else by the keys that gpg.conf or gpg chooses. */
export async function signFile(path: string, key: string | undefined): Promise<string> {
  const pgp = await import('../formats/openpgp/index.js');
  const signer = key === undefined ? [] : [`--local-user=${key}`];
  const sign = (...options: string[]): Promise<Buffer> =>
    gpg([...signer, ...options, '--no-textmode', '--detach-sign', '--', path], SIGNING_ADVICE);

  // gpg's own choice of a digest comes first, because a smart card may not take every one.
  let output = await sign();
  if ((await pgp.readSignatures(output)).some((each) => each instanceof pgp.WeakDigest)) {
    output = await sign('--digest-algo=SHA512');
  }
  const signatures = await pgp.readSignatures(output);
  let usable = signatures.flatMap((each) => (each instanceof ShedError ? [] : each));
  if (key !== undefined && signatures.length > 1) {
    // A `local-user` in gpg.conf signs as well, and no option switches that off.
    const named = await pgp.readPublicKeys(await exportPublicKeys(key));
    const keyIds = named.flatMap((each) => (each instanceof ShedError ? [] : each.parts.map(({ keyId }) => keyId)));
    usable = usable.filter(({ keyId }) => keyIds.includes(keyId));
  }
  if (usable.length > 0) return usable.map(({ armored }) => armored).join('');
  throw (
    signatures.find((each) => each instanceof ShedError) ?? new ShedError('gpg-failed', `${key ?? ''} did not sign.`)
  );
}

/** Returns every key that gpg finds for a fingerprint, an address or part of a name. */
export async function exportPublicKeys(key: string): Promise<Buffer> {
  const advice = 'Check that `gpg --list-keys` works, and shows the key.';
  const keys = await gpg([`--export-options=${EXPORT_OPTIONS}`, '--export', '--', key], advice);
  if (keys.length > 0) return keys;
  throw new ShedError('gpg-failed', `There is no file "${key}", and gpg has no such key.`, [], advice);
}

async function gpg(args: readonly string[], advice: string): Promise<Buffer> {
  // gpg finds the terminal for its passphrase prompt through standard input.
  const options = [...(process.stdin.isTTY ? [] : ['--batch']), '--armor', '--output=-'];
  const child = spawn('gpg', [...options, ...args], { stdio: ['inherit', 'pipe', 'pipe'] });
  const exit = new Promise<number | null>((resolve, reject) => {
    child.once('close', resolve).once('error', (error) => {
      const missing = new ShedError('gpg-failed', 'gpg is not on the PATH.', [], 'Install GnuPG.');
      reject(systemCodeOf(error) === 'ENOENT' ? missing : error);
    });
  });
  const [status, output, complaint] = await Promise.all([exit, buffer(child.stdout), text(child.stderr)]);
  if (status === 0) return output;
  const silence = status === null ? 'gpg was stopped' : `gpg ended with status ${status}; see its \`log-file\``;
  throw new ShedError('gpg-failed', `${complaint.trim() || silence}.`, [], advice);
}
