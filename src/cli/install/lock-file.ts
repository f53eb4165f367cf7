/** A shed.lock lists what was asked for, and every revision that came along. Any shed that has those will do. */
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import type { ResolvedRevision } from '../../discovery/locks/locks.schemas.js';
import { messageOf, ShedError } from '../../formats/errors/shed-error.js';
import { comparePaths } from '../../formats/files.js';
import {
  anyInstallableNameProblem,
  anyOwnerNameProblem,
  formatName,
  type RevisionName,
  versionProblem,
} from '../../formats/names.js';
import { describeIssue } from '../../formats/errors/describe-issue.js';
import { decodeText } from '../../formats/text.js';
import { lockedLogs } from '../log/locked-logs.js';

export const LOCK_FILE = 'shed.lock';
const FORMAT = 1;
/** `shed sync` writes its locks in this format. */
export const TOOLBOX_FORMAT = 2;

const valid = (problemOf: (text: string) => string | undefined): z.ZodString =>
  z
    .string()
    .refine((text) => problemOf(text) === undefined, { error: ({ input }) => `it ${problemOf(String(input)) ?? ''}` });

export const sha256Field = z.string().regex(/^[0-9a-f]{64}$/, 'must be 64 hexadecimal digits, in lower case');

const Name = z.object({
  owner: valid(anyOwnerNameProblem),
  name: valid(anyInstallableNameProblem),
  version: valid(versionProblem),
});

const LockedRevision = Name.extend({
  baseVersion: z.string(),
  rebuild: z.int().nullable(),
  type: z.string(),
  sha256: sha256Field,
  /** Only the tools that go into tool_conf.xml are listed. */
  tools: z.array(z.object({ id: z.string(), version: z.string(), path: z.string() })),
});

const Lock = z.object({
  format: z.literal(FORMAT),
  /** A request is `forWorkflow` if only a workflow among the revisions has asked for it. */
  requested: z.array(Name.extend({ forWorkflow: z.literal(true).optional() })).min(1),
  revisions: z.array(LockedRevision),
  logs: lockedLogs,
});

export type LockedRevision = z.infer<typeof LockedRevision>;
export type Lock = z.infer<typeof Lock>;

export function readLock(path: string): Lock {
  const { text } = decodeText(readFileSync(path));
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new ShedError('invalid-lock', `${path} is not JSON: ${messageOf(error)}.`);
  }
  return lockFrom(json, path);
}

export function lockFrom(json: unknown, path: string): Lock {
  const format = (json as { format?: unknown } | null)?.format;
  if (format === TOOLBOX_FORMAT) {
    throw new ShedError('invalid-lock', `${path} has format ${format}, which is for \`shed sync\`.`);
  }
  if (typeof format === 'number' && format > FORMAT) {
    throw new ShedError('invalid-lock', `${path} has format ${format}, which needs a newer shed command.`);
  }
  return checked(Lock, json, path);
}

/** Returns a lock that is sorted and has no repeats. It also checks that the shed's names are safe to use as paths. */
export function makeLock(requested: readonly RevisionName[], revisions: readonly LockedRevision[]): Lock {
  return checked(
    Lock,
    { format: FORMAT, requested: distinct(requested), revisions: distinct(revisions) },
    "The shed's plan",
  );
}

export function lockOf(
  requested: readonly RevisionName[],
  revisions: readonly Omit<ResolvedRevision, 'changesetNumber'>[],
): Lock {
  const locked = revisions.map((revision) => ({
    ...revision,
    // Galaxy loads data managers from a file of their own.
    tools: revision.tools.filter((tool) => tool.toolType !== 'manage_data'),
  }));
  return makeLock(requested, locked);
}

export function lockText(lock: Lock): string {
  return `${JSON.stringify(lock, null, 2)}\n`;
}

export function checked<Schema extends z.ZodType>(schema: Schema, json: unknown, source: string): z.output<Schema> {
  const parsed = schema.safeParse(json, { error: describeIssue });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues as [z.core.$ZodIssue];
  throw new ShedError('invalid-lock', `${source} is not valid at ${path.join('.') || 'the top level'}: ${message}.`);
}

function distinct<Item extends RevisionName>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [formatName(item), item]))]
    .sort(([left], [right]) => comparePaths(left, right))
    .map(([, item]) => item);
}
