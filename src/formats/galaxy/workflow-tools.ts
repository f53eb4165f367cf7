/** This module finds the tools of a Galaxy workflow and its subworkflows, in the native format (.ga) or in format 2. */
import { z } from 'zod';
import { isNothing, optional } from '../optional.js';
import { ContentError } from '../xml/content-error.js';
import { parseFullToolId, scalar, shaped, type Wanted } from './wanted.js';

export interface WorkflowDocument {
  path: string;
  content: unknown;
}

/** Opens a file that format 2 names with `@import`, relative to the importing file. */
export type OpenImport = (from: string, relative: string) => WorkflowDocument;

export interface WorkflowTools {
  wanted: Wanted[];
  /** These ids name no shed: their tools come with Galaxy, or its admin has added them. */
  builtIn: string[];
}

const MAX_WORKFLOWS = 10_000;

const listOrMap = z.union([z.array(z.unknown()), z.record(z.string(), z.unknown())], 'must be a list or a mapping');
const Workflow = z.object({
  steps: optional(listOrMap),
  subworkflows: optional(listOrMap),
  $graph: optional(listOrMap),
});
const text = optional(scalar);

const Step = z.object({
  type: text,
  tool_id: text,
  content_id: text,
  tool_version: text,
  tool_shed_repository: optional(z.object({ owner: text, name: text, changeset_revision: text })),
  subworkflow: z.unknown().optional(),
  run: z.unknown().optional(),
});

const Import = z.object({ '@import': z.string() });

export function isWorkflow(content: unknown): boolean {
  return typeof content === 'object' && content !== null && ['steps', '$graph'].some((key) => key in content);
}

export function readWorkflowTools(root: WorkflowDocument, openImport: OpenImport): WorkflowTools {
  const found: WorkflowTools = { wanted: [], builtIn: [] };
  // A deep file would overflow the stack, so this uses a queue. A workflow that several steps run is read once.
  const queue = [{ ...root, within: '', hasLibrary: false }];
  const seen = new Set<unknown>([root.path]);
  for (const { path, content, within, hasLibrary: inherited } of queue) {
    if (seen.has(content)) continue;
    seen.add(content);
    if (queue.length > MAX_WORKFLOWS) throw problem(root.path, `It has more than ${MAX_WORKFLOWS} subworkflows.`);
    const { steps = [], subworkflows, $graph } = shaped(Workflow, content, path, within);
    // Steps refer to the workflows in this library by their ids.
    const library = Object.entries(subworkflows ?? $graph ?? []);
    const hasLibrary = inherited || library.length > 0;
    const below = (...keys: string[]): string => [within, ...keys].filter(Boolean).join('.');
    for (const [key, inner] of library) {
      queue.push({ path, content: inner, within: below(subworkflows ? 'subworkflows' : '$graph', key), hasLibrary });
    }

    for (const [key, value] of Object.entries(steps)) {
      const step = shaped(Step, value, path, below('steps', key));
      const inner = isNothing(step.subworkflow) ? step.run : step.subworkflow;
      const imported = Import.safeParse(inner).data?.['@import'];
      if (imported !== undefined) {
        const document = openImport(path, imported);
        if (!seen.has(document.path)) queue.push({ ...document, within: '', hasLibrary: false });
        seen.add(document.path);
      } else if (typeof inner === 'object' && inner !== null) {
        queue.push({ path, content: inner, within: below('steps', key), hasLibrary });
      } else if (step.type !== 'subworkflow' && isNothing(inner)) addTool(step, found);
      else if (!hasLibrary || [inner, step.content_id].some(isUrl)) {
        throw problem(path, `${below('steps', key)}: The subworkflow is not in the file. Export it again from Galaxy.`);
      }
    }
  }
  return found;
}

function addTool(step: z.infer<typeof Step>, { wanted, builtIn }: WorkflowTools): void {
  const id = step.tool_id ?? (step.type === 'tool' ? step.content_id : undefined);
  if (id === undefined) return;
  const { owner, name, changeset_revision: changeset } = step.tool_shed_repository ?? {};
  const pinned = owner && name ? { owner: owner.toLowerCase(), name: name.toLowerCase() } : undefined;
  const tool: Wanted | undefined = parseFullToolId(id) ?? (pinned && { ...pinned, toolId: id });
  if (!tool) builtIn.push(id);
  else {
    // A pin to another repository than the tool's is left over from an edit.
    const version = !pinned || (pinned.owner === tool.owner && pinned.name === tool.name) ? changeset : undefined;
    wanted.push({ ...tool, toolVersion: step.tool_version ?? tool.toolVersion, version });
  }
}

function isUrl(value: unknown): boolean {
  return typeof value === 'string' && value.includes('://');
}

function problem(path: string, message: string): ContentError {
  return new ContentError('invalid-tool-list', { path }, message);
}
