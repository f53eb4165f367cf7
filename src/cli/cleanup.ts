import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const pending: (() => void)[] = [];

function exitOn(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

function cleanUpAll(): void {
  for (const cleanUp of pending.splice(0).reverse()) cleanUp();
}

/** Like `finally`, but also when the command is interrupted. */
export async function withCleanup<Result>(cleanUp: () => void, work: () => Promise<Result>): Promise<Result> {
  if (!process.listeners('exit').includes(cleanUpAll)) {
    process.on('exit', cleanUpAll);
    for (const signal of SIGNALS) process.on(signal, exitOn);
  }
  pending.push(cleanUp);
  try {
    return await work();
  } finally {
    pending.splice(pending.indexOf(cleanUp), 1);
    cleanUp();
  }
}

export async function withScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'shed-'));
  return withCleanup(
    () => rmSync(folder, { recursive: true, force: true }),
    () => work(folder),
  );
}
