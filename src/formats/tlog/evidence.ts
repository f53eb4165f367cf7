import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeFinding } from '../errors/shed-error.js';
import { sha256Of } from '../files.js';
import type { LogFault } from './checked-log.js';

/**
 * Writes a fault's message and its signed checkpoints into a folder below `parent`, and returns that folder's name.
 * The name comes from the earlier view, so a job that meets one fault every minute leaves one folder.
 */
export function keepEvidence(parent: string, { code, message, faults, views }: LogFault): string {
  const name = `${code}-${sha256Of(JSON.stringify([views.earlier?.checkpoint ?? message, views.shown?.key])).slice(0, 8)}`;
  const folder = join(parent, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, 'fault.txt'),
    [new Date().toISOString(), message, ...faults.map(describeFinding), ''].join('\n'),
  );
  for (const role of ['earlier', 'shown'] as const) {
    const view = views[role];
    if (!view) continue;
    writeFileSync(join(folder, `${role}.key`), `${view.key}\n`);
    writeFileSync(join(folder, `${role}.checkpoint`), view.checkpoint);
  }
  return name;
}
