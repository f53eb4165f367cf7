import { expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';
import { useTlsFront } from './support/tls-front.js';

const shed = useShed();
const proxy = useProxy(() => shed.url);
const front = useTlsFront(() => shed.url);

test('HTTPS goes through HTTPS_PROXY, and a private authority counts once it is named', async () => {
  const { address, cert } = front;
  const cliWith = (env: Record<string, string>) => new Cli({ url: `https://${address}`, token: shed.adminToken }, env);
  expect(await cliWith({}).fails('whoami')).toContain('SSL_CERT_FILE');
  await cliWith({ SSL_CERT_FILE: cert }).ok('whoami');
  for (const variable of ['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])
    await cliWith({ [variable]: cert, HTTPS_PROXY: proxy.url }).ok('whoami');
  expect(proxy.passages.map(({ method, url }) => `${method} ${url}`)).toEqual(Array(2).fill(`CONNECT ${address}`));
});
