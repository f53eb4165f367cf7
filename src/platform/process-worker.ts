/** The worker is the child process's side of a ProcessPool. */
import { writeFile } from 'node:fs/promises';
import { messageOf, ShedError, systemCodeOf } from '../formats/errors/shed-error.js';

export type Outcome<Result> =
  | { result: Result }
  | { refusal: ConstructorParameters<typeof ShedError> }
  | { failure: { message: string; code?: string; stack?: string } };

export function serveTasks(work: (task: never) => Promise<unknown>): void {
  // If the machine runs out of memory, Linux is to end this process and not the shed.
  writeFile('/proc/self/oom_score_adj', '1000').catch(() => undefined);
  // Ctrl-C and service managers signal every process, while the shed still finishes the requests under way.
  process.on('SIGINT', () => undefined).on('SIGTERM', () => undefined);
  process.on('disconnect', () => process.exit());
  process.on('message', (task) => {
    void work(task as never)
      .then((result) => ({ result }), describeFailure)
      .then((outcome) => process.send?.(outcome));
  });
}

function describeFailure(error: unknown): Outcome<never> {
  if (error instanceof ShedError) return { refusal: [error.code, error.message, error.faults, error.advice] };
  return { failure: { message: messageOf(error), code: systemCodeOf(error), stack: (error as Error).stack } };
}
