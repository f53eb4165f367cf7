import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { licenceNotices } from './notices.js';

/** Puts a bundle beside each script of a ProcessPool, because loading its 250 modules is two thirds of a worker's start. */
export async function bundleWorkers(root, compiled) {
  const scripts = readdirSync(compiled, { recursive: true }).filter((path) => path.endsWith('.worker.js'));
  for (const script of scripts.map((path) => join(compiled, path))) {
    const { output } = await build({
      input: script,
      platform: 'node',
      resolve: { symlinks: false },
      onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
      checks: { bundlerTimings: false },
      write: false,
      output: { codeSplitting: false, comments: { legal: true, annotation: false, jsdoc: false } },
    });
    const [{ code, moduleIds }] = output;
    writeFileSync(script.replace(/\.js$/, '.bundle.mjs'), `${code}\n${licenceNotices(root, moduleIds)}\n`);
  }
}
