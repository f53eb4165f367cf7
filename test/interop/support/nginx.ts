import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { tempFolder } from '../../support/folders.js';
import { freePort, startDaemon } from './daemons.js';

/**
 * The real nginx in front of `target`, with the public Tool Shed's limit: 8 requests a second, and beyond that a 429
 * without Retry-After. The burst that the Tool Shed allows is not published, so this one is small. The Host header is
 * passed on, so a Tool Shed behind it calls itself by `url`.
 */
export function useNginx(target: () => string) {
  const folder = tempFolder();
  const log = join(folder, 'access.log');
  const nginx = {
    url: '',
    /** The requests that were answered since `forget`. A `url` is the path with its query. */
    requests: () =>
      Array.from(readFileSync(log, 'utf8').matchAll(/^(\d+) (\S+)$/gm), ([, status, url]) => ({
        status: Number(status),
        url: url!,
      })),
    /** The URLs of those that were refused with 429. */
    refusals: () => nginx.requests().flatMap(({ status, url }) => (status === 429 ? url : [])),
    forget: () => writeFileSync(log, ''),
    async stop() {},
  };

  beforeAll(async () => {
    const port = await freePort();
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
    const config = `
      daemon off; master_process off; pid nginx.pid;
      events {}
      http {
        ${temporary.join(' ')}
        log_format counted '$status $request_uri';
        access_log ${log} counted;
        limit_req_zone $binary_remote_addr zone=clients:1m rate=8r/s;
        limit_req_status 429;
        client_max_body_size 0;
        server {
          listen 127.0.0.1:${port};
          location / {
            limit_req zone=clients burst=4 nodelay;
            proxy_set_header Host $http_host;
            proxy_read_timeout 600s;
            proxy_pass ${target().replace('//localhost', '//127.0.0.1')};
          }
        }
      }`;
    writeFileSync(join(folder, 'nginx.conf'), config);
    nginx.stop = await startDaemon('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], port);
    nginx.url = `http://127.0.0.1:${port}`;
  });
  afterAll(() => nginx.stop());
  return nginx;
}
