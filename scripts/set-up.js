// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work alone in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = ['src', 'migrations', 'web', 'scripts/bundle', 'tsconfig.json', 'package-lock.json'];
const BUILD_STAMP = 'dist/.built';

function npm(...args) {
  // Inside `npm install --global` and `npm pack --json`, the outer command's flags would apply to this one too.
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project', npm_config_json: 'false' };
  const { status } = spawnSync('npm', [...args, '--no-dry-run'], { env, stdio: ['ignore', process.stderr, 'inherit'] });
  if (status !== 0) process.exit(status ?? 1);
}

function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

function isInstalled(withDevelopmentTools) {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(([path, { version, optional, dev, devOptional }]) => {
    const needed = path !== '' && !optional && !devOptional && (withDevelopmentTools || !dev);
    return !needed || installed[path]?.version === version;
  });
}

function lastChange(path) {
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

function isStale() {
  return !existsSync(BUILD_STAMP) || SOURCES.some((path) => lastChange(path) > lastChange(BUILD_STAMP));
}

// An installed package is built already, and has no sources.
if (existsSync('src')) {
  const stale = !process.argv.includes('--no-build') && isStale();
  if (!isInstalled(stale || process.argv.includes('--tools'))) {
    // No dependency needs its install script, and ours is this one.
    npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
  }
  if (stale) {
    npm('run', 'build');
    writeFileSync(BUILD_STAMP, '');
  }
}
