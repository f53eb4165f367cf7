import type { EntityManager } from 'typeorm';
import { type AutomationScope, manages } from '../../feeds/automation/automation-scope.js';
import type { Webhook } from '../../feeds/webhooks/webhook.entities.js';
import { describeFinding } from '../../formats/errors/shed-error.js';
import { clipped } from '../../formats/text.js';
import { detailRun } from '../../ingest/sources/runs.js';
import { SourceRun } from '../../ingest/sources/source.entities.js';
import { idsOf, type Pace } from '../../platform/http/pace.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Concern } from './dashboard.schemas.js';
import { type Own, ownersOf } from './own-installables.js';

const MAX_FAULT_LENGTH = 300;
/** The row `a` belongs to one of the owners $1, or to one of the installables $2. */
const IS_NEAR = '(a.owner = ANY($1) OR (a.owner, a.name) IN (SELECT owner, name FROM installables WHERE id = ANY($2)))';

type Row = AutomationScope & { id: number; url: string };

/** Returns the concerns of the sources and webhooks that the caller manages, other than as a site admin. */
export async function automationConcerns(
  db: EntityManager,
  pace: Pace,
  caller: Caller,
  own: readonly Own[],
): Promise<Concern[]> {
  const near = [ownersOf(caller), idsOf(own)];
  // A dry run of a source that is not paused was only a question, and says nothing of its real visits.
  const sources = await db.query<(Row & { runId: number | null })[]>(
    `SELECT a.id, owner, name, url, CASE WHEN status <> 'ok' THEN last.id END AS "runId" FROM sources a
     LEFT JOIN LATERAL (SELECT id, status FROM source_runs WHERE source_id = a.id AND finished_at IS NOT NULL
       AND dry_run = a.paused ORDER BY id DESC LIMIT 1) last ON true
     WHERE ${IS_NEAR} AND (paused OR status <> 'ok') ORDER BY a.id`,
    near,
  );
  const webhooks = await db.query<(Row & Pick<Webhook, 'pauseReason'>)[]>(
    `SELECT id, owner, name, url, pause_reason AS "pauseReason" FROM webhooks a
     WHERE ${IS_NEAR} AND pause_reason IS NOT NULL ORDER BY id`,
    near,
  );
  const concerns: Concern[] = [];
  for (const { runId, ...source } of sources) {
    await pace.step();
    if (!(await manages(db, caller, source))) continue;
    const run = runId === null ? null : await db.findOneBy(SourceRun, { id: runId });
    concerns.push({ ...stateOf(run), subject: source.url, source: source.id });
  }
  for (const { id, url, pauseReason, ...scope } of webhooks) {
    await pace.step();
    if (!(await manages(db, caller, scope))) continue;
    concerns.push({
      kind: 'webhook-paused',
      label: 'Webhook paused',
      subject: url,
      message: pauseReason ?? '',
      webhook: id,
    });
  }
  return concerns;
}

/** Words the last run of a source if that had a refusal. Without one, the source is only paused. */
function stateOf(run: SourceRun | null): Pick<Concern, 'kind' | 'label' | 'message'> {
  const fault = run?.log.find(({ outcome }) => outcome === 'refused');
  if (!run || !fault) {
    return { kind: 'source-paused', label: 'Source paused', message: 'It publishes nothing until it is started.' };
  }
  const isWhole = run.status === 'failed' || detailRun(run).allRefused;
  const message = clipped(describeFinding({ code: '', ...fault }), MAX_FAULT_LENGTH);
  return { kind: 'source-failed', label: isWhole ? 'Source failed' : 'Source partly refused', message };
}
