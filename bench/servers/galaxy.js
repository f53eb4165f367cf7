import { createInterface } from 'node:readline';
import { LONGEST_WAIT_MS } from '../support/processes.js';
import { driver } from './python.js';

/** Galaxy's install manager, already running. Returns how to call the functions of its driver, one at a time. */
export function startGalaxy(environment) {
  const child = environment.start('python', [driver('galaxy_installs')]);
  const answers = createInterface(child.process.stdout)[Symbol.asyncIterator]();
  child.process.stdin.on('error', (error) => (child.output += error.message));

  return async (name, ...args) => {
    const timer = setTimeout(() => child.stop(), LONGEST_WAIT_MS);
    child.process.stdin.write(`${JSON.stringify([name, args])}\n`);
    const { value, done } = await answers.next().finally(() => clearTimeout(timer));
    if (done) throw new Error(`Galaxy has ended, or took too long: ${child.output}`);
    const { result, error } = JSON.parse(value);
    if (error) throw new Error(error);
    return result;
  };
}
