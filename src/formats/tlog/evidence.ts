import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeFinding } from '../errors/shed-error.js';
import { sha256Of } from '../files.js';
import type { LogFault } from './checked-log.js';

/**
 * Writes a fault's message and its signed checkpoints into a folder below `parent`, and returns that folder's name. A job
 * that meets one fault every minute leaves one folder, which keeps the first evidence.
 */
export function keepEvidence(parent: string, { code, message, faults, views }: LogFault): string {
  const told = [message, ...faults.map(describeFinding)].join('\n');
  const identity = JSON.stringify([views.earlier?.checkpoint, views.shown?.key, code === 'log-forked' || told]);
  const name = `${code}-${sha256Of(identity).slice(0, 8)}`;
  const folder = join(parent, name);
  if (existsSync(join(folder, 'fault.txt'))) return name;
  mkdirSync(folder, { recursive: true });
  for (const role of ['earlier', 'shown'] as const) {
    const view = views[role];
    if (!view) continue;
    writeFileSync(join(folder, `${role}.key`), `${view.key}\n`);
    writeFileSync(join(folder, `${role}.checkpoint`), view.checkpoint);
  }
  writeFileSync(join(folder, 'fault.txt'), `${new Date().toISOString()}\n${told}\n`);
  return name;
}
