/** The command words a source's visit in the same way wherever it shows one. */
import { describeFinding } from '../formats/errors/shed-error.js';
import type { LogEntry, RunDetail, RunView } from '../ingest/sources/sources.schemas.js';
import { count, table } from './output.js';

export function statusOf({ status, allRefused, dryRun }: RunView): string {
  return `${allRefused ? 'refused' : status}${dryRun ? ' (dry run)' : ''}`;
}

export function summaryOf({ dryRun, changed, unchanged, refused, warnings }: RunView): string {
  const changes = `${changed} ${dryRun ? 'would change' : 'changed'}`;
  return `${changes}, ${unchanged} unchanged, ${refused} refused, ${count(warnings, 'warning')}`;
}

export function describeRun(run: RunDetail): string[] {
  const rows = run.log.map((entry) => [
    outcomeOf(entry, run),
    entry.subject,
    describeFinding({ code: '', ...entry }) + (entry.code ? ` [${entry.code}]` : ''),
  ]);
  return [...table(rows), `Visit ${run.id}, ${statusOf(run)}: ${summaryOf(run)}.`];
}

function outcomeOf({ outcome, held }: LogEntry, { dryRun }: RunView): string {
  return `${dryRun && outcome !== 'warning' ? 'would be ' : ''}${held ? 'held' : outcome}`;
}
