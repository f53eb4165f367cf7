/** These types describe what a workflow or a tool list asks a Galaxy to have. */
import { z } from 'zod';
import { ContentError } from '../xml/content-error.js';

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
}

export const scalar = z.union([z.string().trim(), z.number().transform(String)], 'must be text');

/** Parses Galaxy's `SHED/repos/OWNER/NAME/TOOL_ID/VERSION`, whose version may be left out. */
export function parseFullToolId(text: string): Wanted | undefined {
  const [, shed, owner, name, toolId, toolVersion] =
    /^(.+?)\/repos\/([^/]+)\/([^/]+)\/([^/]+)(?:\/(.+)|\/)?$/.exec(text.trim()) ?? [];
  return owner && name
    ? { shed, owner: owner.toLowerCase(), name: name.toLowerCase(), toolId, toolVersion }
    : undefined;
}

/** Checks `value` against the schema. `within` is the value's place in its file, such as `steps.3`. */
export function shaped<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: string,
  within = '',
): z.output<Schema> {
  const parsed = schema.safeParse(value, { error: ({ input }) => (input === undefined ? 'is required' : undefined) });
  if (parsed.success) return parsed.data;
  const { path: field = [], message = '' } = parsed.error.issues[0] ?? {};
  const place = [within, ...field].filter((part) => part !== '').join('.');
  throw new ContentError('invalid-tool-list', { path }, `${place || 'The top level'}: ${message}.`);
}
