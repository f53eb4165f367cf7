// Bundles the compiled client commands of the package in the current folder into one file that needs only Node.
// The server's workers are then bundled too.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { build } from 'rolldown';
import { licenceNotices, manifestOf } from './notices.js';
import { withoutServer } from './server-code.js';
import { CLOSING, OPENING, standalone } from './standalone.js';
import { bundleWorkers } from './workers.js';

const root = process.cwd();
const compiled = join(root, 'dist/src');

const { output } = await build({
  input: join(compiled, 'cli/main.js'),
  // For the platform `node`, Rolldown would add an `import` statement of its own.
  platform: 'neutral',
  // The bundle names each module's path in a comment, which a linked node_modules must not change.
  resolve: { conditionNames: ['node'], mainFields: ['main'], symlinks: false },
  plugins: [standalone(compiled, manifestOf(root).version), withoutServer(compiled)],
  // An import that is not found is only a warning, and would fail on the user's machine.
  onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
  checks: { bundlerTimings: false },
  write: false,
  output: {
    // What import() names is then in the same file, and still runs only when it is asked for.
    codeSplitting: false,
    comments: { legal: true, annotation: false, jsdoc: false },
  },
});
const [{ code, moduleIds }] = output;
const bundle = [
  '#!/usr/bin/env node',
  '// The client commands of Galaxy Shed. The licences of its parts are at the end.',
  OPENING,
  code,
  CLOSING,
  licenceNotices(root, moduleIds),
  '',
].join('\n');

// Compiling it as a script refuses `import.meta`, with which a module looks for files that the bundle does not have.
new Script(bundle);
writeFileSync(join(root, 'dist/shed'), bundle, { mode: 0o755 });

await bundleWorkers(root, compiled);
