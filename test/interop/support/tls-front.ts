import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { afterAll, beforeAll } from '@jest/globals';
import { tempFolder } from '../../support/folders.js';

/** Speaks TLS in front of `target`, with a certificate for localhost that is its own authority. */
export function useTlsFront(target: () => string) {
  const [key, cert] = ['key', 'cert'].map((name) => join(tempFolder(), name)) as [string, string];
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
  const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
    const behind = connect(Number(new URL(target()).port), '127.0.0.1').on('error', () => socket.destroy());
    socket
      .on('error', () => behind.destroy())
      .pipe(behind)
      .pipe(socket);
  });
  const front = { address: '', cert };
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    front.address = `localhost:${(server.address() as AddressInfo).port}`;
  });
  afterAll(() => void server.close());
  return front;
}
