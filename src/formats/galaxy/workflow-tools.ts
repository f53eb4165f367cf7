/** This module finds the tools of a Galaxy workflow and its subworkflows, in the native format (.ga) or in format 2. */
import { z } from 'zod';
import { parseJson, parseYaml, type Source } from '../documents.js';
import { isNothing, optional } from '../optional.js';
import type { Keys } from '../shaped-file.js';
import { ContentError } from '../xml/content-error.js';
import { exactScalar, type ParsedFile, parseFullToolId, problemAt, scalar, shaped, type Wanted } from './wanted.js';

/** Opens the file that `relative` names when seen from the file at `from`. It gives undefined if there is none. */
export type OpenFile = (from: string, relative: string) => Promise<ParsedFile | undefined>;

/** A link is a subworkflow that a step names by URL. Only the command fetches those, and never a shed. */
export interface WorkflowLink {
  url: string;
  origin: string;
}

export interface WorkflowTools {
  wanted: Wanted[];
  /** These ids name no shed: their tools come with Galaxy, or its admin has added them. */
  builtIn: string[];
  links: WorkflowLink[];
}

/** A part is one workflow in a file. Steps may refer to the workflows of the library by their ids. */
interface Part {
  file: ParsedFile;
  content: unknown;
  within: Keys;
  library: ReadonlySet<string>;
}

const MAX_WORKFLOWS = 10_000;
const MAX_DEPTH = 1000;
const MAX_REFERENCE_LENGTH = 2000;
const INLINE = 'base64://';

const listOrMap = z.union([z.array(z.unknown()), z.record(z.string(), z.unknown())], 'must be a list or a mapping');
const Workflow = z.object({
  steps: optional(listOrMap),
  subworkflows: optional(listOrMap),
  $graph: optional(listOrMap),
});
const text = optional(scalar);

const Step = z.object({
  type: text,
  tool_id: optional(exactScalar),
  content_id: z.unknown().optional(),
  tool_version: optional(exactScalar),
  tool_shed_repository: optional(z.object({ tool_shed: text, owner: text, name: text, changeset_revision: text })),
  trs_tool_id: text,
  subworkflow: z.unknown().optional(),
  run: z.unknown().optional(),
});
type Step = z.infer<typeof Step>;

const Import = z.object({ '@import': z.string() });
const Identified = z.object({ id: scalar });
const GalaxyClass = z.object({ class: z.enum(['GalaxyWorkflow', 'GalaxyUserTool']) });

export function isWorkflow(content: unknown): boolean {
  return typeof content === 'object' && content !== null && ['steps', '$graph'].some((key) => key in content);
}

export function isWebPage(text: string): boolean {
  return /^\s*<(!doctype html|html)/i.test(text);
}

/** Parses JSON or YAML. A fault is told in the terms of the format that the file's name or its start suggests. */
export function parseFile(source: Source): ParsedFile {
  const isJson = /^\s*\{\s*("|$)/.test(source.text) && !/\.ya?ml(\.lock)?$/i.test(source.path);
  try {
    return { ...source, content: isJson ? parseJson(source) : parseYaml(source) };
  } catch (error) {
    if (!/\.(ga|json)$/i.test(source.path)) throw error;
    return { ...source, content: parseJson(source) };
  }
}

/** Lists each tool once, with the first step that runs it. */
export async function readWorkflowTools(root: ParsedFile, open: OpenFile): Promise<WorkflowTools> {
  const [wanted, builtIn, links] = [new Map<string, Wanted>(), new Set<string>(), new Map<string, WorkflowLink>()];
  const whole = (file: ParsedFile): Part => ({ file, content: file.content, within: [], library: new Set() });
  // A deep file would overflow the stack, so this uses a queue. A workflow that several steps run is read once.
  const queue = [whole(root)];
  const seen = new Set<unknown>([root.path]);
  for (const { file, content, within, library: inherited } of queue) {
    if (seen.has(content)) continue;
    seen.add(content);
    if (queue.length > MAX_WORKFLOWS || within.length > MAX_DEPTH) {
      throw new ContentError('invalid-tool-list', { path: root.path }, 'It has too many subworkflows.');
    }
    const { steps = [], subworkflows, $graph } = shaped(Workflow, content, file, within);
    const shelf = entriesOf(subworkflows ?? $graph ?? []);
    const ids = shelf.map(([key, inner]) => (subworkflows ? key : (Identified.safeParse(inner).data?.id ?? key)));
    const library = ids.length > 0 ? new Set(ids.map(String)) : inherited;
    for (const [key, inner] of shelf) {
      queue.push({ file, content: inner, within: [...within, subworkflows ? 'subworkflows' : '$graph', key], library });
    }

    for (const [key, value] of entriesOf(steps)) {
      const keys = [...within, 'steps', key];
      const step = shaped(Step, value, file, keys);
      const origin = `${keys.join('.')} of ${file.path}`;
      const inner = [step.subworkflow, step.run].find((each) => !isNothing(each));
      if (inner === undefined && step.type !== 'subworkflow') {
        const contentId = step.type === 'tool' ? step.content_id : undefined;
        const id = step.tool_id ?? shaped(optional(exactScalar), contentId, file, [...keys, 'content_id']);
        const tool = id === undefined ? undefined : toolOf(id, step);
        if (tool && !wanted.has(JSON.stringify(tool))) wanted.set(JSON.stringify(tool), { ...tool, origin });
        else if (!tool && id !== undefined) builtIn.add(id.trim());
        continue;
      }
      const named = Import.safeParse(inner).data?.['@import'] ?? inner ?? step.content_id;
      if (typeof named === 'object' && named !== null) {
        const field = isNothing(step.subworkflow) ? 'run' : 'subworkflow';
        queue.push({ file, content: named, within: [...keys, field], library });
        continue;
      }
      const reference = scalarOf(named);
      if (library.has(reference.replace(/^#/, ''))) continue;
      if (reference.startsWith(INLINE)) {
        const decoded = Buffer.from(reference.slice(INLINE.length), 'base64').toString();
        queue.push(whole(parseFile({ path: `the base64 text in ${origin}`, text: decoded })));
        continue;
      }
      const fault = faultOf(reference, step, inner !== undefined);
      if (fault !== undefined) throw problemAt(file, keys, fault);
      if (reference.includes('://')) {
        if (!links.has(reference)) links.set(reference, { url: reference, origin });
        continue;
      }
      // gxformat2 reads every path from the folder of the main workflow. People also mean that of the file at hand.
      const other = (await open(root.path, reference)) ?? (await open(file.path, reference));
      if (!other) throw problemAt(file, keys, `There is no file "${reference}", which the step runs as a subworkflow`);
      if (!isWorkflow(other.content) && !GalaxyClass.safeParse(other.content).success) {
        throw problemAt(file, keys, `The step runs "${reference}", which is not a Galaxy workflow`);
      }
      if (!seen.has(other.path)) queue.push(whole(other));
      seen.add(other.path);
    }
  }
  return { wanted: [...wanted.values()], builtIn: [...builtIn], links: [...links.values()] };
}

function entriesOf(items: unknown[] | Record<string, unknown>): [string | number, unknown][] {
  return Array.isArray(items) ? [...items.entries()] : Object.entries(items);
}

function scalarOf(value: unknown): string {
  return (typeof value === 'string' && !isNothing(value)) || typeof value === 'number' ? String(value).trim() : '';
}

/** Tells why a subworkflow cannot be followed. Only `run` may hold a path; a `content_id` is a URL, or a Galaxy's id. */
function faultOf(reference: string, step: Step, mayBePath: boolean): string | undefined {
  if (reference.length > MAX_REFERENCE_LENGTH || /[\p{Cc}\p{Cs}]/u.test(reference)) {
    return 'The subworkflow is named by neither a path nor a URL';
  }
  if (reference.includes('://')) {
    return /^https?:/i.test(reference) && URL.canParse(reference) ? undefined : `"${reference}" is not an HTTP URL`;
  }
  if (reference.startsWith('#')) return `The file's $graph has no workflow "${reference.slice(1)}"`;
  if (mayBePath) return undefined;
  return step.trs_tool_id === undefined
    ? 'The subworkflow is not in the file. Export the workflow from the Galaxy that has both'
    : `Only a Galaxy knows the server of "${step.trs_tool_id}". Put the subworkflow's TRS URL into content_id`;
}

/** Returns undefined for a tool that names no repository. */
function toolOf(id: string, step: Step): Wanted | undefined {
  const { tool_shed: shed, owner, name, changeset_revision: changeset } = step.tool_shed_repository ?? {};
  const pinned = owner && name ? { shed, owner: owner.toLowerCase(), name: name.toLowerCase() } : undefined;
  const tool: Wanted | undefined = parseFullToolId(id) ?? (pinned && { ...pinned, toolId: id.trim() });
  // A pin to another repository than the tool's is left over from an edit.
  const version = !pinned || (pinned.owner === tool?.owner && pinned.name === tool.name) ? changeset : undefined;
  return tool && { ...tool, toolVersion: step.tool_version ?? tool.toolVersion, version };
}
