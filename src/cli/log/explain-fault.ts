import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LogFault } from '../../formats/tlog/checked-log.js';
import { keepEvidence } from '../../formats/tlog/evidence.js';
import { RemoteError } from '../failures.js';
import { type LogContext, sightingsIn } from './log-context.js';
import { LogMemory } from './log-memory.js';

/** Gives a fault of the log its evidence, and the line that accepts it where that is the user's to decide. */
export async function explaining<Result>(context: LogContext, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof LogFault)) throw error;
    const { url } = context.remote;
    const paths = new Set(sightingsIn(context, error.views.shown?.key).map(({ source }) => source));
    const line = ['shed accept-log', ...[...paths, '--url', url].map(shellWord)].join(' ');
    const wayOn = error.isAcceptable ? ` If you expect this change, accept it with \`${line}\`.` : '';
    const { code, message, faults, advice } = error;
    const detail = [message, faults.length === 1 && faults[0]?.message, evidenceOf(error, url)]
      .filter(Boolean)
      .join(' ');
    throw new RemoteError({ code, detail, advice: advice + wayOn, errors: faults }, { listsAll: true });
  }
}

function evidenceOf(fault: LogFault, url: string): string {
  if (!fault.views.earlier && !fault.views.shown) return '';
  for (const place of [() => new LogMemory(url).folder, () => mkdtempSync(join(tmpdir(), 'shed-log-'))]) {
    try {
      const parent = place();
      return `The evidence is in ${join(parent, keepEvidence(parent, fault))}.`;
    } catch {
      // The fault itself matters more than a folder that cannot be written.
    }
  }
  return 'The evidence could not be saved.';
}

function shellWord(text: string): string {
  return /^[\w./:@%+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
