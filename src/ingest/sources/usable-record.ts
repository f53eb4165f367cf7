import { describeIssue } from '../../formats/errors/describe-issue.js';
import { storable } from '../../formats/text.js';
import { RecordChange } from '../../registry/installables/installables.schemas.js';
import type { Visit } from './visit.js';

/** Returns the record in the form that is stored. A field that the API would refuse is left out, with a warning. */
export function usableRecord(visit: Visit, subject: string, record: RecordChange): RecordChange {
  const problems = new Map(
    RecordChange.safeParse(record, { error: describeIssue }).error?.issues.map(({ path, message }) => [
      String(path[0]),
      message,
    ]),
  );
  for (const [field, message] of problems) {
    visit.tell('warning', subject, { code: 'odd-entry', message: `${field} is left out: ${message}.` });
  }
  const usable = Object.entries(record).filter(
    ([field, value]: [string, unknown]) => value !== undefined && !problems.has(field),
  );
  return storable(RecordChange.parse(Object.fromEntries(usable)));
}
