// This runs a client command from the one-file bundle, and keeps V8's bytecode for the rest of the test run.
// Compiling is most of the time of a short command, and the suite runs hundreds. Node 20 has no compile cache of its own.
import { createRequire } from 'node:module';

// An `import` of node:fs would load all of its lazy parts too.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');

// V8 refuses bytecode that was saved under other flags, so those that the commands set go back to their defaults.
const DEFAULT_FLAGS = '--heap-growing-percent=0 --wasm-dynamic-tiering --wasm-tier-up';
const BUNDLE = require.resolve('../../dist/shed');

// Each command has a file of its own, because V8 compiles only the functions that run.
const path = `${process.env.TEST_FOLDER}/${process.argv[2]}.bytecode`;
const cachedData = existsSync(path) ? readFileSync(path) : undefined;
// A script that comes from bytecode cannot call import(), which the bundle does once.
const source = readFileSync(BUNDLE, 'utf8').replace("import('node:module')", '(loading) => loading');
const script = new Script(source, { filename: BUNDLE, cachedData });

process.once('exit', (status) => {
  if (cachedData || status !== 0) return;
  require('node:v8').setFlagsFromString(DEFAULT_FLAGS);
  writeFileSync(`${path}.${process.pid}`, script.createCachedData());
  renameSync(`${path}.${process.pid}`, path);
});
script.runInThisContext()(Promise.resolve({ createRequire }));
