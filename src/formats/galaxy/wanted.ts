/** These types describe what a workflow or a tool list asks a Galaxy to have. */
import { z } from 'zod';
import type { Source } from '../documents.js';
import { describeIssue } from '../errors/describe-issue.js';
import { type Keys, ShapedFile } from '../shaped-file.js';
import type { ContentError } from '../xml/content-error.js';

export type InstallFlags = Partial<Record<`install_${'repository' | 'resolver' | 'tool'}_dependencies`, boolean>>;

/** A wish names an installable, a tool, or a tool in an installable. */
export interface Wanted {
  /** The owner and the name are in lower case. Either both are given, or neither is. */
  owner?: string;
  name?: string;
  /** The revision is named by a version, a changeset id or `latest`. */
  version?: string;
  toolId?: string;
  toolVersion?: string;
  /** The file names this shed, with or without a scheme. */
  shed?: string;
  /** The tools go into this section of Galaxy's tool panel. */
  section?: { id?: string; label?: string };
  /** An entry of a tool list sets these flags for itself. */
  flags?: InstallFlags;
  /** The origin tells people where the wish stands, such as `entry 2 of tools.yml`. An argument has none. */
  origin?: string;
  /** A published workflow makes this wish, and not the user. */
  forWorkflow?: true;
}

export interface ParsedFile extends Source {
  content: unknown;
}

/** A shed takes no longer name, version or id. */
export const MAX_WISH_TEXT = 400;

/** Galaxy keeps the spaces around a tool's id and version, so this text does too. */
export const exactScalar = z
  .union([z.string(), z.number().transform(String)], {
    error: ({ input }) => (input === undefined ? 'is required' : 'must be text'),
  })
  .refine((text) => text.length <= MAX_WISH_TEXT, `must have at most ${MAX_WISH_TEXT} characters`)
  .refine((text) => !/[\0\p{Cs}]/u.test(text), 'holds a character that is not text');

export const scalar = exactScalar.transform((text) => text.trim());

/** Parses Galaxy's `SHED/repos/OWNER/NAME/TOOL_ID/VERSION`, whose version may be left out. */
export function parseFullToolId(text: string): Wanted | undefined {
  const [, shed, owner, name, toolId, toolVersion] =
    /^\s*(.+?)\/repos\/([^/]+)\/([^/]+)\/([^/]*[^/\s](?: *(?=\/))?)(?:\/(.*\S *)|\/)?\s*$/.exec(text) ?? [];
  return owner && name
    ? { shed, owner: owner.toLowerCase(), name: name.toLowerCase(), toolId, toolVersion }
    : undefined;
}

/** Adds to a message about a wish where that wish stands. */
export function withOrigin(message: string, { origin }: Pick<Wanted, 'origin'>): string {
  return origin === undefined ? message : `${message} See ${origin}.`;
}

/** Checks `value`, which `within` leads to in the file, against the schema. */
export function shaped<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  file: Source,
  within: Keys = [],
): z.output<Schema> {
  const parsed = schema.safeParse(value, { error: describeIssue });
  if (parsed.success) return parsed.data;
  const { path: field = [], message = '' } = parsed.error.issues[0] ?? {};
  throw problemAt(file, [...within, ...field], message);
}

/** Names the line that the keys lead to. The message gets its full stop here. */
export function problemAt({ path, text }: Source, keys: Keys, message: string): ContentError {
  return new ShapedFile({ path, text: text.replace(/\r\n?/g, '\n') }, undefined).problem(keys, message);
}
