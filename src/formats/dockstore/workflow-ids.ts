/** Each workflow of a revision has an id, which is the last part of its TRS id. Ids match in any letter case. */
import { posix } from 'node:path';
import { sha256Of } from '../files.js';

/** Planemo and the IWC give this name to the only workflow of a directory. */
export const MAIN_WORKFLOW = 'main';

const MAX_ID_LENGTH = 200;

export interface NamedWorkflow {
  path: string;
  declaredName?: string;
}

/** Keeps the characters that need no escape in a URL, for any TRS client. */
export function toWorkflowId(name: string): string {
  return toSlug(name, /[^\w.-]+/g).slice(0, MAX_ID_LENGTH) || sha256Of(name).slice(0, 8);
}

/** Drops accents, and puts a dash for each run of `unwanted` characters. */
export function toSlug(text: string, unwanted: RegExp): string {
  const parts = text.normalize('NFKD').replace(/\p{M}/gu, '').split(unwanted);
  return parts.filter(Boolean).join('-');
}

/** Returns the path without the ending of a workflow's file. */
export function stemOf(path: string): string {
  return path.replace(/(\.gxwf)?\.(ga|ya?ml|json)$/i, '');
}

/**
 * Returns the workflows with their ids: the declared name, or else the file's. Workflows that would share an id all get
 * a longer one, so that no id passes from one workflow to another when a third is added.
 */
export function withIds<Workflow extends NamedWorkflow>(workflows: readonly Workflow[]): (Workflow & { id: string })[] {
  const choices = workflows.map(({ path, declaredName }) => {
    const own = declaredName ?? stemOf(posix.basename(path));
    const folder = path.split('/').at(-2);
    const longer = [folder === undefined ? own : `${folder}-${own}`, posix.basename(path)];
    return [own, ...longer, `${sha256Of(`${path}\n${own}`).slice(0, 8)}-${own}`].map(toWorkflowId);
  });
  const ids = new Map<number, string>();
  const taken = new Set<string>();
  for (let level = 0; level < (choices[0]?.length ?? 0); level++) {
    const claims = new Map<string, number[]>();
    for (const [place, choice] of choices.entries()) {
      const id = (choice[level] as string).toLowerCase();
      if (!ids.has(place)) claims.set(id, claims.has(id) ? [] : [place]);
    }
    for (const [id, [sole]] of claims) {
      if (sole === undefined || taken.has(id)) continue;
      ids.set(sole, choices[sole]?.[level] as string);
      taken.add(id);
    }
  }
  return workflows.map((workflow, place) => ({ ...workflow, id: ids.get(place) ?? String(place + 1) }));
}

const indexes = new WeakMap<readonly NamedWorkflow[], Map<string, number>>();

/**
 * Returns the place of the workflow with this id, if there is one. A workflow also keeps the id that its file had
 * before a `.dockstore.yml` named it. The index is kept, because a list asks once for each workflow.
 */
export function placeOfWorkflow(workflows: readonly NamedWorkflow[], id: string): number | undefined {
  const keysOf = (named: readonly NamedWorkflow[]): [string, number][] =>
    withIds(named).map((each, place) => [each.id.toLowerCase(), place]);
  const index =
    indexes.get(workflows) ?? new Map([...keysOf(workflows.map(({ path }) => ({ path }))), ...keysOf(workflows)]);
  indexes.set(workflows, index);
  return index.get(id.toLowerCase());
}
