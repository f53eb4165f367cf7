/** These fields of a revision's view say what is true of that revision, where its installable may have moved on. */
import { z } from 'zod';
import { RECORD_LIMITS } from '../../formats/record-limits.js';
import type { Declarations } from '../../formats/inspect/contents.js';
import { type KeptStatement, License, licenseOf, Statement, statementOf } from '../../formats/statement.js';
import { withoutDefaults } from '../../platform/http/fields.js';
import { Details, NO_DETAILS } from '../installables/details.schemas.js';

export const StatementView = z.object({
  license: License.nullable().describe('Null if none is stated'),
  statement: Statement.describe(
    'What was stated when it was published. A field that is absent was not stated, or is not known',
  ),
  details: withoutDefaults(Details).describe("What its own files say, unless the installable's record says otherwise"),
});

export interface StatementRow {
  kept: KeptStatement;
  details: Partial<Details>;
  tools: { license: string | null }[];
  today: string | null;
}

/** `STATEMENT_ROW` is SQL for the `StatementRow` of the revision `r`, whose installable is `i`. */
export const STATEMENT_ROW = `json_build_object('kept', r.statement, 'details', r.description || i.details, 'today', i.license,
  'tools', ARRAY(SELECT json_build_object('license', left(details->>'license', ${RECORD_LIMITS.license}))
                 FROM revision_tools WHERE revision_id = r.id ORDER BY path))`;

export function viewStatement(
  { kept, details, tools, today }: StatementRow,
  { workflows }: Pick<Declarations, 'workflows'>,
): z.infer<typeof StatementView> {
  return {
    license: licenseOf({ tools, workflows }, kept, today),
    statement: statementOf(kept),
    details: { ...NO_DETAILS, ...details },
  };
}
