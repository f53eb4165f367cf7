import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { tempFolder } from '../support/folders.js';
import { useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const proxy = useProxy(() => shed.url);

test('HTTPS goes through HTTPS_PROXY, and a private authority counts once it is named', async () => {
  const [key, cert] = ['key', 'cert'].map((name) => join(tempFolder(), name)) as [string, string];
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
  const front = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
    const behind = connect(Number(new URL(shed.url).port), '127.0.0.1').on('error', () => socket.destroy());
    socket
      .on('error', () => behind.destroy())
      .pipe(behind)
      .pipe(socket);
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  const address = `localhost:${(front.address() as AddressInfo).port}`;
  const cliWith = (env: Record<string, string>) => new Cli({ url: `https://${address}`, token: shed.adminToken }, env);
  try {
    expect(await cliWith({}).fails('whoami')).toContain('SSL_CERT_FILE');
    await cliWith({ SSL_CERT_FILE: cert }).ok('whoami');
    for (const variable of ['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])
      await cliWith({ [variable]: cert, HTTPS_PROXY: proxy.url }).ok('whoami');
    expect(proxy.passages.map(({ method, url }) => `${method} ${url}`)).toEqual(Array(2).fill(`CONNECT ${address}`));
  } finally {
    front.close();
  }
});
