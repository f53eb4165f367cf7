// Loaded into the `shed` command. It counts the calls that change a file, and sends SIGKILL before the one numbered
// KILL_AT. With KILL_IN, it counts only those that put a file into that folder or take one out, staging aside.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { KILL_AT, KILL_IN } = process.env;
const writes = new Map();
let steps = 0;

for (const name of ['renameSync', 'linkSync', 'mkdirSync', 'rmSync', 'rmdirSync', 'writeFileSync', 'openSync']) {
  const original = fs[name];
  fs[name] = (...args) => {
    const counts =
      !KILL_IN ||
      args.some((each) => typeof each === 'string' && each.startsWith(KILL_IN) && !each.includes('staging'));
    // The network decides how many pieces a download comes in, so only the first two count.
    const piece = typeof args[0] === 'number' ? writes.set(args[0], writes.get(args[0]) + 1).get(args[0]) : 0;
    const changes = name !== 'openSync' || !['r', undefined].includes(args[1]);
    if (counts && changes && piece <= 2 && `${++steps}` === KILL_AT) process.kill(process.pid, 'SIGKILL');
    const result = original(...args);
    if (name === 'openSync') writes.set(result, 0);
    return result;
  };
}
syncBuiltinESMExports();
process.on('exit', () => process.stderr.write(`steps: ${steps}\n`));
