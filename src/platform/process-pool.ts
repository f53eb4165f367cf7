/**
 * A pool runs work on untrusted input in long-lived child processes, with a limit on the heap and on the time. Threads
 * would not do, because one that reaches its heap limit in a large allocation ends the whole process.
 */
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import pLimit, { type LimitFunction } from 'p-limit';
import { ShedError } from '../formats/errors/shed-error.js';
import type { Outcome } from './process-worker.js';

export interface PoolOptions {
  /** The script is a JavaScript file that calls `serveTasks`. */
  script: string;
  size: number;
  heapMib: number;
  seconds: number;
  /** Returns the error to throw when a task has used up its memory or its time. */
  exhausted: (resource: 'memory' | 'time') => Error;
}

// V8 aborts when the heap is full; the kernel kills when the machine's memory is.
const OUT_OF_MEMORY = ['SIGABRT', 'SIGTRAP', 'SIGKILL'];

export class ProcessPool<Task extends object, Result> {
  private readonly all = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];
  private readonly limit: LimitFunction;
  private closed = false;

  constructor(private readonly options: PoolOptions) {
    this.limit = pLimit(options.size);
  }

  /** Starts one process ahead of need. */
  warmUp(): void {
    if (this.all.size === 0 && !this.closed) this.idle.push(this.start());
  }

  /** Runs a task, which travels as JSON like its result. Once this settles, no process is working on the task. */
  run(task: Task): Promise<Result> {
    return this.limit(async () => {
      if (this.closed) throw stopping();
      const outcome = await this.runIn(this.idle.pop() ?? this.start(), task);
      if ('result' in outcome) return outcome.result;
      if ('refusal' in outcome) throw new ShedError(...outcome.refusal);
      throw Object.assign(new Error(), outcome.failure);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const child of this.all) {
      child.ref();
      if (child.kill('SIGKILL')) await once(child, 'exit');
    }
  }

  private runIn(child: ChildProcess, task: Task): Promise<Outcome<Result>> {
    return new Promise((resolve, reject) => {
      const deadline = setTimeout(() => child.kill('SIGKILL'), this.options.seconds * 1000);
      const settle = (): void => {
        clearTimeout(deadline);
        child.off('message', onAnswer).off('close', onEnd);
      };
      const onAnswer = (outcome: Outcome<Result>): void => {
        if (child.killed) return;
        settle();
        this.idle.push(child);
        resolve(outcome);
      };
      const onEnd = (status: number | null, signal: string | null): void => {
        settle();
        reject(this.causeOfEnd(child, signal ?? `status ${String(status)}`));
        this.warmUp();
      };
      child.on('message', onAnswer).on('close', onEnd).send(task);
    });
  }

  private causeOfEnd(child: ChildProcess, how: string): Error {
    const { exhausted, script } = this.options;
    if (this.closed) return stopping();
    if (child.killed) return exhausted('time');
    return OUT_OF_MEMORY.includes(how) ? exhausted('memory') : new Error(`${script} ended with ${how}.`);
  }

  private start(): ChildProcess {
    const { script } = this.options;
    // The build adds a bundle, which starts in a third of the time. The compiler alone does not.
    const bundle = script.replace(/\.js$/, '.bundle.mjs');
    const child = fork(existsSync(bundle) ? bundle : script, {
      execArgv: [`--max-old-space-size=${this.options.heapMib}`, '--max-semi-space-size=4'],
      // The child gets no environment, because it needs none of the shed's secrets.
      env: {},
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const forget = (): void => {
      this.all.delete(child);
      if (this.idle.includes(child)) this.idle.splice(this.idle.indexOf(child), 1);
    };
    // An idle child does not keep the shed from exiting. Errors are ignored, because the end that follows is handled.
    child
      .on('error', () => undefined)
      .on('exit', forget)
      .on('close', forget)
      .unref();
    child.channel?.unref();
    this.all.add(child);
    return child;
  }
}

function stopping(): ShedError {
  return new ShedError('unavailable', 'The shed is stopping.');
}
