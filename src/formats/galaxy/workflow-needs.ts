/** A revision records what its workflows need. Needs are not pins: nothing is looked up or fetched to record them. */
import { posix } from 'node:path';
import { z } from 'zod';
import { describeFinding } from '../errors/shed-error.js';
import { clipped } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import type { SourceFiles } from './source-files.js';
import { MAX_WISH_TEXT, type ParsedFile } from './wanted.js';
import { parseFile, readWorkflowTools } from './workflow-tools.js';

const text = z.string().min(1).max(MAX_WISH_TEXT).optional();

/** A need is a tool, a subworkflow's `url`, or the `problem` that kept a workflow from being read. */
export const WorkflowNeed = z.object({
  /** The workflow is named by its path in the revision. */
  workflow: z.string(),
  shed: text,
  /** A tool without an owner and a name is left to Galaxy. */
  owner: text,
  name: text,
  changeset: text,
  toolId: text,
  toolVersion: text,
  url: z.string().optional(),
  problem: z.string().optional(),
});

export type WorkflowNeed = z.infer<typeof WorkflowNeed>;

const MAX_NEEDS = 10_000;
const MAX_PROBLEM_LENGTH = 1000;

/** Reads the workflows at `paths`, which have been parsed before and so have spent their share of the budget. */
export async function readWorkflowNeeds(paths: readonly string[], files: SourceFiles): Promise<WorkflowNeed[]> {
  const paid = new Set(paths);
  const parse = async (path: string): Promise<ParsedFile> => {
    const source = await files.text(path);
    if (!paid.delete(path)) files.willParse(source);
    return parseFile(source);
  };
  const needs: WorkflowNeed[] = [];
  for (const workflow of paths) {
    const opened = new Map<string, ParsedFile>();
    try {
      const { wanted, builtIn, links } = await readWorkflowTools(await parse(workflow), async (from, relative) => {
        const path = files.resolve(posix.dirname(from), relative);
        if (path !== undefined && !opened.has(path)) opened.set(path, await parse(path));
        return opened.get(path ?? '');
      });
      if (needs.length + wanted.length + builtIn.length + links.length > MAX_NEEDS) {
        const message = `The package's workflows name more than ${MAX_NEEDS} tools, so this one's are not recorded.`;
        throw new ContentError('archive-too-large', { path: workflow }, message);
      }
      needs.push(
        ...wanted.map(({ shed, owner, name, version: changeset, toolId, toolVersion }) => {
          return { workflow, shed, owner, name, changeset, toolId, toolVersion };
        }),
        ...builtIn.map((toolId) => ({ workflow, toolId })),
        ...links.map(({ url }) => ({ workflow, url })),
      );
    } catch (error) {
      if (!(error instanceof ContentError) || files.budget.exhausted) throw error;
      const { place, code, message } = error;
      files.findings.warn('unreadable-file', place, message);
      needs.push({ workflow, problem: clipped(describeFinding({ ...place, code, message }), MAX_PROBLEM_LENGTH) });
    }
  }
  return needs;
}
