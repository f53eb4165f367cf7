import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { tempFolder } from '../../support/folders.js';
import { freePort, startDaemon } from './daemons.js';

export const PROXY_PASSWORD = 'only-for-this-proxy';

/** The real tinyproxy, which wants a password and reaches only loopback. `lines` go into its configuration. */
export function useTinyproxy(...lines: string[]) {
  const [config, filter, log] = ['config', 'filter', 'log'].map((name) => join(tempFolder(), name));
  const proxy = {
    /** The URL holds the credential. */
    url: '',
    /** The method and the target of each request since `forget`. */
    requests: () => Array.from(readFileSync(log!, 'utf8').matchAll(/Request \(.*?\): (\S+ \S+)/g), ([, line]) => line!),
    forget: () => writeFileSync(log!, ''),
    async stop() {},
  };
  beforeAll(async () => {
    const port = await freePort();
    writeFileSync(filter!, '^localhost$\n^127\\.0\\.0\\.1$\n');
    const own = [`Port ${port}`, 'Listen 127.0.0.1', 'Timeout 600', `BasicAuth shed ${PROXY_PASSWORD}`];
    const files = [`LogFile "${log}"`, 'LogLevel Connect', `Filter "${filter}"`, 'FilterDefaultDeny Yes'];
    writeFileSync(config!, [...own, ...files, ...lines, ''].join('\n'));
    proxy.stop = await startDaemon('tinyproxy', ['-d', '-c', config!], port);
    proxy.url = `http://shed:${PROXY_PASSWORD}@127.0.0.1:${port}`;
  });
  afterAll(() => proxy.stop());
  return proxy;
}
