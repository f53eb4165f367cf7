import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll } from '@jest/globals';
import { driver, type PythonEnvironment } from './python.js';

/** A driver that stays running for one file or one `describe`. Returns how to call its functions, one at a time. */
export function useSession(environment: PythonEnvironment, name: string) {
  let child: ReturnType<PythonEnvironment['start']>;
  let answers: AsyncIterator<string>;
  let closed: Promise<unknown>;
  let log = '';

  beforeAll(() => {
    child = environment.start('python', [driver(name)]);
    closed = once(child, 'close');
    answers = createInterface(child.stdout)[Symbol.asyncIterator]();
    child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-10_000)));
    child.stdin.on('error', (error) => (log += error.message));
  });
  afterAll(async () => {
    child?.kill();
    await closed;
  });

  return async (call: string, ...args: unknown[]) => {
    child.stdin.write(`${JSON.stringify([call, args])}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`${name}.py has ended:\n${log}`);
    const { result, error } = JSON.parse(value);
    if (error) throw new Error(error);
    return result;
  };
}
