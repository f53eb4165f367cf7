// What hostile and huge uploads cost a shed of its own, on Linux: `node bench/hostile-input.js [PATTERN]`.
// Memory is that of the server and its readers, without PostgreSQL. Above CAP_MB the shed is killed, and this fails.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import * as hostile from '../test/support/hostile-uploads.js';

const { archiveOf, repeat, tarHeader } = hostile;
const CAP_MB = Number(process.env.CAP_MB ?? 512);
const MIB = 1024 * 1024;

const token = randomBytes(20).toString('hex');
const dataDir = mkdtempSync(join(tmpdir(), 'shed-bench-'));
chmodSync(dataDir, 0o711);
const settings = { SHED_PORT: '0', SHED_DATA_DIR: dataDir, SHED_ADMIN_TOKEN: token, SHED_LOG_LEVEL: 'error' };
const shed = spawn(process.execPath, [fileURLToPath(new URL('../bin/shed.js', import.meta.url)), 'serve'], {
  env: { PATH: process.env.PATH, SHED_READERS: '1', ...settings },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const exited = once(shed, 'exit');
const greeting = await Promise.race([once(shed.stdout, 'data'), exited]);
const url = /ready at (\S+)/.exec(String(greeting))[1].replace('localhost', '127.0.0.1');

function megabytesOf(pid) {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    // Node's own code is shared, so it counts once.
    const kib = (pid === shed.pid ? /VmRSS:\s+(\d+)/ : /RssAnon:\s+(\d+)/).exec(status)?.[1] ?? 0;
    return /^Name:\spostgres/.test(status) ? 0 : (kib * 1024) / 1e6;
  } catch {
    // It has just ended.
    return 0;
  }
}

function memory() {
  const children = readFileSync(`/proc/${shed.pid}/task/${shed.pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return [shed.pid, ...children].reduce((sum, pid) => sum + megabytesOf(pid), 0);
}

async function post(path, type, ...body) {
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': type };
  const sending = request(`${url}/api/v1${path}`, { method: 'POST', headers });
  const replied = once(sending, 'response');
  for (const part of body) if (!sending.write(part)) await Promise.race([once(sending, 'drain'), replied]);
  sending.end();
  const [reply] = await replied;
  return `${reply.statusCode} ${JSON.parse(await text(reply)).code ?? ''}`;
}

const postJson = (path, body) => post(path, 'application/json', typeof body === 'string' ? body : JSON.stringify(body));

function upload(...parts) {
  const head = '--the-edge\r\nContent-Disposition: form-data; name="archive"; filename="upload"\r\n\r\n';
  const path = '/installables/admin/target/revisions';
  return post(path, 'multipart/form-data; boundary=the-edge', head, ...parts, '\r\n--the-edge--\r\n');
}

async function measure(name, send) {
  const before = memory();
  let [peak, slowest, running] = [before, 0, true];
  const watch = setInterval(() => (peak = Math.max(peak, memory())) > CAP_MB && shed.kill('SIGKILL'), 10);
  const asking = (async () => {
    for (; running; await setTimeout(20)) {
      const asked = performance.now();
      await (await fetch(`${url}/health`)).text();
      slowest = Math.max(slowest, performance.now() - asked);
    }
  })();
  const started = performance.now();
  const sending = send()
    .then((answer) => [answer, performance.now() - started])
    .finally(() => (running = false));
  const [[outcome, ms]] = await Promise.all([sending, asking]).finally(() => {
    clearInterval(watch);
    if (peak > CAP_MB) console.error(`${name} took the shed over ${CAP_MB} MB.`);
  });
  console.log(`| ${[name, outcome, ...[ms, slowest, peak, peak - before].map(Math.round)].join(' | ')} |`);
}

function tools(count) {
  const inputs = repeat(
    50,
    (n) => `<param name="p${n}" type="text" label="A parameter" help="${'Words. '.repeat(9)}"/>`,
  );
  const macros = '<macros><import>macros.xml</import></macros><inputs><expand macro="inputs"/></inputs>';
  const version = randomBytes(4).readUInt32BE();
  const files = Array.from({ length: count }, (_, n) => [
    [`t${n}.xml`, `<tool id="t${n}" name="T" version="${version}">${macros}<command>true</command></tool>`],
    [`test-data/${n}.txt`, randomBytes(20_000)],
  ]);
  const macroFile = `<macros><xml name="inputs">${inputs}</xml></macros>`;
  return archiveOf({ 'macros.xml': macroFile, ...Object.fromEntries(files.flat()) });
}

const uploading = (make) => () => upload.bind(null, ...[make()].flat());
const posting = (path, make) => () => postJson.bind(null, path, make());
const CASES = [
  ...[1, 3, 30, 300].map((count) => [`${count} valid tools`, uploading(() => tools(count))]),
  ...[25, 250].map((mib) => [
    `${mib} MiB of valid data`,
    uploading(() => [tarHeader('data', mib * MIB), ...Array(mib).fill(randomBytes(MIB)), Buffer.alloc(1024)]),
  ]),
  ...hostile.HOSTILE_UPLOADS.map(([name, , make]) => [name, uploading(make)]),
  ['dense XML', uploading(hostile.denseXml)],
  ['a bomb in many files', uploading(hostile.manyFilesOfZeros)],
  ...hostile.HOSTILE_YAML.map(([name, yaml]) => [name, uploading(() => archiveOf({ 'a.gxwf.yml': yaml }))]),
  ['an oversized key', posting('/users/admin/keys', () => ({ armoredKey: 'x'.repeat(MIB) }))],
  ['an oversized JSON body', posting('/groups', () => ({ name: 'x'.repeat(50 * MIB) }))],
  ['deeply nested JSON', posting('/groups', () => `{"name": ${'['.repeat(1e6)}${']'.repeat(1e6)}}`)],
  [
    'JSON with a million faults',
    posting('/installables/admin/target/suite-revisions/refresh', () => ({ only: Array(600_000).fill({}) })),
  ],
];

try {
  await postJson('/installables', { owner: 'admin', name: 'target', type: 'tool', synopsis: 'Takes every upload' });
  await upload(tools(1));
  console.log('| Input | Answer | ms | Slowest /health, ms | Peak MB | Added MB |\n|-|-|-|-|-|-|');
  for (const [name, prepare] of CASES) if (new RegExp(process.argv[2] ?? '').test(name)) await measure(name, prepare());
} finally {
  shed.kill();
  await exited;
  rmSync(dataDir, { recursive: true, force: true });
}
