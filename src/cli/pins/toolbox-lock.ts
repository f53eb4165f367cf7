/**
 * `shed sync` writes its shed.lock in format 2. Of a revision it holds only what a Tool Shed and its mirror both know,
 * so that either gives the same file.
 */
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { MAX_WISH_TEXT } from '../../formats/galaxy/wanted.js';
import { WorkflowNeed } from '../../formats/galaxy/workflow-needs.js';
import { hostOf, isShedUrl } from '../../formats/shed-url.js';
import { idOf } from '../../formats/toolbox/toolbox.js';
import { checked, sha256Field, TOOLBOX_FORMAT } from '../install/lock-file.js';
import { lockedLogs } from '../log/locked-logs.js';

/** This rule is wider than a Galaxy Shed's, since the Tool Shed has names such as `_helper`. */
export const repositoryName = z.string().regex(/^(?!\.\.?$)[\w.-]{1,255}$/, 'must be letters, digits, ".", "_" or "-"');

const askable = z.string().min(1, 'cannot be empty').max(MAX_WISH_TEXT, 'is too long').optional();

const Request = z.object({
  host: z.string(),
  owner: repositoryName.optional(),
  name: repositoryName.optional(),
  version: askable,
  toolId: askable,
  toolVersion: askable,
  /** The archive's sha256 is set where the request comes from a lock of `shed install`. */
  sha256: sha256Field.optional(),
  dependencies: z.boolean(),
  /** The workflow with this id makes the request, and not the user. */
  workflow: z.string().optional(),
});

export const LockedRevision = z.object({
  host: z.string(),
  owner: repositoryName,
  name: repositoryName,
  changeset: z.string().regex(/^[0-9a-f]{12}$/, 'must be 12 hexadecimal digits'),
  /** The number is the changeset's place in the history. A private revision has none, and goes by `privateVersion`. */
  number: z.int().nullable(),
  privateVersion: askable,
  contentHash: sha256Field,
  section: z.object({ id: z.string(), label: z.string() }).optional(),
  members: z.array(z.string()).optional(),
  /** The dependencies are absent where no request follows them. */
  dependencies: z.array(z.string()).optional(),
  /** Only a workflow has needs. They let a later run ask for its tools without asking its shed. */
  needs: z.array(WorkflowNeed).optional(),
});

const ToolboxLock = z.object({
  format: z.literal(TOOLBOX_FORMAT),
  sheds: z.array(z.string().refine(isShedUrl, 'must be a plain URL')),
  requested: z.array(
    Request.extend({ revision: z.string() }).refine(isWhole, 'must name an owner and a name, or only a tool'),
  ),
  revisions: z.array(LockedRevision),
  logs: lockedLogs,
});

export type Request = z.infer<typeof Request>;
export type LockedRevision = z.infer<typeof LockedRevision>;
export type ToolboxLock = z.infer<typeof ToolboxLock>;

/** A revision has no content hash until its files have been seen. */
export type Revision = Omit<LockedRevision, 'contentHash'> & { contentHash?: string };

function isWhole({ owner, name, version, toolId, toolVersion }: Request): boolean {
  const hasSubject = name === undefined ? toolId !== undefined && version === undefined : owner !== undefined;
  return hasSubject && !owner === !name && (toolId !== undefined || toolVersion === undefined);
}

export function toolboxLockFrom(json: unknown, path: string): ToolboxLock {
  const lock = checked(ToolboxLock, json, path);
  const named = new Set([...lock.sheds.map(hostOf), ...lock.revisions.map(idOf)]);
  const used = [
    ...lock.requested.flatMap(({ host, revision }) => [host, revision]),
    ...lock.revisions.flatMap(({ members = [], dependencies = [] }) => [...members, ...dependencies]),
  ];
  const hosts = new Set(lock.sheds.map(hostOf));
  const absent = lock.revisions.find(({ host }) => !hosts.has(host))?.host ?? used.find((each) => !named.has(each));
  if (absent === undefined) return lock;
  throw new ShedError('invalid-lock', `${path} refers to ${absent}, but does not list it.`);
}

/** Gives a line to each request and revision, so that a diff of two locks reads as a list of changes. */
export function toolboxLockText({ format, logs, ...lists }: ToolboxLock): string {
  const blocks = Object.entries<unknown[]>({ ...lists, ...(logs && { logs }) }).map(([name, items]) => {
    return `  "${name}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`;
  });
  return `{\n  "format": ${format},\n${blocks.join(',\n')}\n}\n`;
}

/** Returns a key for what is asked for, which ignores whether dependencies are wanted. */
export function requestKey({ host, owner, name, version, toolId, toolVersion, sha256 }: Request): string {
  return JSON.stringify([host, owner, name, version, toolId, toolVersion, sha256]);
}

export function pinTo({ host, owner, name, changeset, privateVersion }: Revision): Omit<Request, 'dependencies'> {
  return { host, owner: owner.toLowerCase(), name: name.toLowerCase(), version: privateVersion ?? changeset };
}
