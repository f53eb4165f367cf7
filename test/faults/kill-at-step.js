// Loaded into the `shed` command. It counts the calls that change a file, and sends SIGKILL before the one numbered
// KILL_AT. With KILL_IN, it counts only those that put a file into that folder or take one out, staging aside.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { KILL_AT, KILL_IN } = process.env;
let steps = 0;

for (const name of ['renameSync', 'linkSync', 'mkdirSync', 'rmSync', 'rmdirSync', 'writeFileSync', 'openSync']) {
  const original = fs[name];
  fs[name] = (...args) => {
    const counts =
      !KILL_IN ||
      args.some((each) => typeof each === 'string' && each.startsWith(KILL_IN) && !each.includes('staging'));
    const changes = name !== 'openSync' || !['r', undefined].includes(args[1]);
    if (counts && changes && `${++steps}` === KILL_AT) process.kill(process.pid, 'SIGKILL');
    return original(...args);
  };
}
syncBuiltinESMExports();
process.on('exit', () => process.stderr.write(`steps: ${steps}\n`));
