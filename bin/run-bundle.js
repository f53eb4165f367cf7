// Compiling is most of the time of a short command, so V8's bytecode is kept beside the package, as Python's is.
// Node 20 has no compile cache of its own.
import { createRequire } from 'node:module';

// An `import` of node:fs would load all of its lazy parts too.
const require = createRequire(import.meta.url);
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = require.resolve('../dist/shed');
const CACHE = join(dirname(BUNDLE), '../.cache/bytecode');
// V8 refuses bytecode that was saved under other flags, so those that the commands set go back to their defaults.
const DEFAULT_FLAGS = '--heap-growing-percent=0 --wasm-dynamic-tiering --wasm-tier-up';

/** Each command has a file of its own, because V8 compiles only the functions that run. */
export function runBundle(command) {
  const path = join(CACHE, command);
  const stamp = stampOf(BUNDLE);
  const cachedData = load(path, stamp);
  // A script that comes from bytecode cannot call import(), which the bundle does once.
  const source = fs.readFileSync(BUNDLE, 'utf8').replace("import('node:module')", '(loading) => loading');
  const script = new Script(source, { filename: BUNDLE, cachedData });

  const isHelp = process.argv.includes('--help') || process.argv.includes('-h');
  if ((!cachedData || script.cachedDataRejected) && !isHelp) {
    process.once('exit', (status) => status === 0 && save(path, stamp, script));
  }
  script.runInThisContext()(Promise.resolve({ createRequire }));
}

/** V8 itself checks only its version, its flags and the length of the source. */
function stampOf(bundle) {
  const identity = (path) => {
    const { size, ctimeMs } = fs.statSync(path);
    return [path, size, ctimeMs];
  };
  return Buffer.from(`${JSON.stringify([process.version, identity(process.execPath), identity(bundle)])}\n`);
}

function load(path, stamp) {
  try {
    const bytes = fs.readFileSync(path);
    return stamp.equals(bytes.subarray(0, stamp.length)) ? bytes.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function save(path, stamp, script) {
  const draft = `${path}.${process.pid}`;
  require('node:v8').setFlagsFromString(DEFAULT_FLAGS);
  try {
    // The bytecode is run, so nobody else may write to it, whatever the umask.
    fs.mkdirSync(CACHE, { recursive: true, mode: 0o755 });
    const file = fs.openSync(draft, 'wx', 0o644);
    try {
      fs.writeFileSync(file, Buffer.concat([stamp, script.createCachedData()]));
      fs.fsyncSync(file);
      fs.renameSync(draft, path);
    } finally {
      fs.closeSync(file);
      fs.rmSync(draft, { force: true });
    }
  } catch {
    // A package that cannot be written to is compiled on every run.
  }
}
