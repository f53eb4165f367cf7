import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from '../support/paths.js';
import { Child, freePort, run } from '../support/processes.js';

const TEMPORARY = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path temp;`);

/** One process that serves `content` as /document. */
export async function startNginx(content) {
  const [folder, port] = [newFolder('nginx'), await freePort()];
  const settings = `daemon off; master_process off; pid nginx.pid;
    events {}
    http {
      ${TEMPORARY.join(' ')}
      access_log off; keepalive_requests 100000000; open_file_cache max=10; default_type application/json;
      server { listen 127.0.0.1:${port}; root .; }
    }`;
  writeFileSync(join(folder, 'nginx.conf'), settings);
  writeFileSync(join(folder, 'document'), content);
  const [url, env] = [`http://127.0.0.1:${port}`, { PATH: `${process.env.PATH}:/usr/sbin` }];
  await new Child('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { env }).answers(url);
  return { url, version: /\/(\S+)/.exec(await run('nginx', ['-v'], { env }))[1] };
}
