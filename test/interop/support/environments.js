// Python environments under .cache/python, one for each file in ../requirements.
// `node environments.js [NAME...]` makes those that are missing, or whose pins have changed.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const REQUIREMENTS = fileURLToPath(new URL('../requirements', import.meta.url));
const CACHE = fileURLToPath(new URL('../../../.cache/python', import.meta.url));
// Galaxy's imports spend a quarter of their time in the garbage collector, and each of its jobs makes them again.
const RARER_COLLECTIONS = 'import gc; gc.set_threshold(200_000, 20, 100)\n';
// The old Mercurial is compiled here, and optimising it takes a minute that its small repositories never win back.
const env = { CFLAGS: '-O0 -g0', ...process.env };
const run = (command, args) => promisify(execFile)(command, args, { env, maxBuffer: Infinity });

async function make(name) {
  const requirements = join(REQUIREMENTS, `${name}.txt`);
  mkdirSync(CACHE, { recursive: true });
  const folder = join(realpathSync(CACHE), name);
  // An environment holds its own path, so one that was moved is stale too.
  const stamp = `${folder}\n${readFileSync(requirements, 'utf8')}`;
  const stampFile = join(folder, 'installed.txt');
  const python = join(folder, 'bin/python');
  if (existsSync(python) && existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  console.log(`Installing the Python environment "${name}"`);
  rmSync(folder, { recursive: true, force: true });
  await run(process.env.PYTHON ?? 'python3', ['-m', 'venv', folder]);
  await run(python, [
    '-m',
    'pip',
    'install',
    '--quiet',
    '--no-deps',
    '--no-compile',
    '--use-pep517',
    '-r',
    requirements,
  ]);
  const [version] = readdirSync(join(folder, 'lib'));
  writeFileSync(join(folder, 'lib', version, 'site-packages/rarer-collections.pth'), RARER_COLLECTIONS);
  writeFileSync(stampFile, stamp);
}

const all = readdirSync(REQUIREMENTS).map((file) => basename(file, '.txt'));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
for (const { status, reason } of await Promise.allSettled(wanted.map(make))) {
  if (status === 'fulfilled') continue;
  console.error(
    `${reason.message}\nThis needs Python 3.11 with venv and headers, and a C compiler. PYTHON names another.`,
  );
  process.exitCode = 1;
}
