import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from '@jest/globals';

/** The real gpg, with a keyring of its own. */
export class Gpg {
  // Short, because the agent's socket lives in it.
  readonly home = mkdtempSync('/tmp/shed-gpg-');
  private keys = 0;

  run(args: string[], input?: Buffer | string): Buffer {
    const options = ['--homedir', this.home, '--batch', '--yes', '--pinentry-mode', 'loopback', '--passphrase', ''];
    return execFileSync('gpg', [...options, ...args], { input, stdio: 'pipe' });
  }

  /** Returns the fingerprint. `at` backdates it, as `20200101T000000`. */
  generate({ algorithm = 'ed25519', usage = 'sign', expires = 'never', at = '', address = '' } = {}): string {
    const userId = `Test key ${++this.keys} <${address || `key${this.keys}@example.org`}>`;
    return this.created([...backdated(at), '--quick-generate-key', userId, algorithm, usage, expires]);
  }

  addSubkey(fingerprint: string, { algorithm = 'ed25519', expires = 'never', at = '' } = {}): string {
    return this.created([...backdated(at), '--quick-add-key', fingerprint, algorithm, 'sign', expires]);
  }

  revoke(fingerprint: string) {
    const certificate = readFileSync(join(this.home, 'openpgp-revocs.d', `${fingerprint}.rev`), 'utf8');
    this.run(['--import'], certificate.replace(':-----BEGIN', '-----BEGIN'));
  }

  export(fingerprint: string): string {
    return this.run(['--armor', '--export', fingerprint]).toString();
  }

  sign(fingerprint: string, content: Buffer, { armor = true, at = '', expires = '0', digest = 'SHA256' } = {}): Buffer {
    const options = ['--default-sig-expire', expires, '--digest-algo', digest, ...(armor ? ['--armor'] : [])];
    return this.run([...backdated(at), '--local-user', fingerprint, ...options, '--detach-sign'], content);
  }

  close() {
    spawnSync('gpgconf', ['--homedir', this.home, '--kill', 'all']);
    rmSync(this.home, { recursive: true, force: true, maxRetries: 3 });
  }

  private created(args: string[]): string {
    return /KEY_CREATED \w (\w+)/.exec(this.run(['--status-fd', '1', ...args]).toString())![1]!;
  }
}

/** Returns the time that is so many seconds from now, for `at`. */
export function fromNow(seconds: number) {
  return String(Math.floor(Date.now() / 1000) + seconds);
}

function backdated(at: string) {
  return at ? ['--faked-system-time', `${at}!`] : [];
}

export function useGpg() {
  const gpg = new Gpg();
  afterAll(() => gpg.close());
  return gpg;
}
