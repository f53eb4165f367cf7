/** A revision records what its workflows need. Needs are not pins: nothing is looked up or fetched to record them. */
import { posix } from 'node:path';
import { z } from 'zod';
import { describeFinding } from '../errors/shed-error.js';
import type { InstallableName } from '../names.js';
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

export const MAX_CHECKED_TOOLS = 1000;
const MAX_NEEDS = 10_000;
const TOO_MANY = `The package's workflows name more than ${MAX_NEEDS} tools, so this one's are not recorded.`;
const MAX_PROBLEM_LENGTH = 1000;

/** Returns the tools that a publish looks for: those of other installables, as its own come with it. */
export function toolsOfOthers(
  own: InstallableName,
  needs: readonly WorkflowNeed[],
): (WorkflowNeed & InstallableName)[] {
  const tools = needs.flatMap(({ owner, name, ...rest }) => (owner && name ? { ...rest, owner, name } : []));
  return tools.filter(({ owner, name }) => owner !== own.owner || name !== own.name).slice(0, MAX_CHECKED_TOOLS);
}

/** Reads the workflows at `paths`, which have been parsed before and so have spent their share of the budget. */
export async function readWorkflowNeeds(paths: readonly string[], files: SourceFiles): Promise<WorkflowNeed[]> {
  const paid = new Set(paths);
  const parse = async (path: string): Promise<ParsedFile> => {
    const source = await files.text(path);
    if (!paid.has(path)) files.willParse(source);
    return parseFile(source);
  };
  const [opened, included] = [new Map<string, ParsedFile>(), new Set<string>()];
  const needsOf = async (workflow: string): Promise<WorkflowNeed[]> => {
    const parts: string[] = [];
    const { wanted, builtIn, links } = await readWorkflowTools(await parse(workflow), async (from, relative) => {
      const path = files.resolve(posix.dirname(from), relative);
      if (path === undefined) return undefined;
      if (!opened.has(path)) opened.set(path, await parse(path));
      parts.push(path);
      return opened.get(path);
    });
    for (const path of parts) if (path !== workflow) included.add(path);
    return [
      ...wanted.map(({ shed, owner, name, version: changeset, toolId, toolVersion }) => {
        return { workflow, shed, owner, name, changeset, toolId, toolVersion };
      }),
      ...builtIn.map((toolId) => ({ workflow, toolId })),
      ...links.map(({ url }) => ({ workflow, url })),
    ];
  };

  const [needs, unread] = [[] as WorkflowNeed[], new Map<string, ContentError>()];
  for (const workflow of paths) {
    try {
      const own = await needsOf(workflow);
      if (needs.length + own.length <= MAX_NEEDS) needs.push(...own);
      else unread.set(workflow, new ContentError('archive-too-large', { path: workflow }, TOO_MANY));
    } catch (error) {
      if (!(error instanceof ContentError) || files.budget.exhausted) throw error;
      unread.set(workflow, error);
    }
  }
  for (const [workflow, { place, code, message }] of unread) {
    // A subworkflow's paths start at its main workflow's folder, so it need not be whole on its own.
    if (included.has(workflow) && message !== TOO_MANY) continue;
    files.findings.warn('unreadable-file', place, message);
    needs.push({ workflow, problem: clipped(describeFinding({ ...place, code, message }), MAX_PROBLEM_LENGTH) });
  }
  return needs;
}
