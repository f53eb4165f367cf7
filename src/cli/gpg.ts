/** The command runs the user's own gpg, so that it never handles secret keys, agents or smart cards itself. */
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { ShedError, systemCodeOf } from '../formats/errors/shed-error.js';

/** Returns an armoured, detached signature, made by `key` or else by gpg's default key. */
export async function signFile(path: string, key: string | undefined): Promise<string> {
  const signer = key === undefined ? [] : [`--local-user=${key}`];
  return gpg([...signer, '--armor', '--no-textmode', '--output', '-', '--detach-sign', '--', path]);
}

export async function exportPublicKey(key: string): Promise<string> {
  const armored = await gpg(['--armor', '--export', '--', key]);
  if (armored === '') throw new ShedError('gpg-failed', `There is no file "${key}", and gpg has no such key.`);
  return armored;
}

async function gpg(args: readonly string[]): Promise<string> {
  // gpg finds the terminal for its passphrase prompt through standard input.
  const child = spawn('gpg', process.stdin.isTTY ? args : ['--batch', ...args], { stdio: ['inherit', 'pipe', 'pipe'] });
  const exit = new Promise<number | null>((resolve, reject) => {
    child.once('close', resolve).once('error', (error) => {
      reject(systemCodeOf(error) === 'ENOENT' ? new ShedError('gpg-failed', 'gpg is not on the PATH.') : error);
    });
  });
  const [status, output, complaint] = await Promise.all([exit, text(child.stdout), text(child.stderr)]);
  if (status !== 0) throw new ShedError('gpg-failed', `${complaint.trim() || 'gpg was stopped'}.`);
  return output;
}
