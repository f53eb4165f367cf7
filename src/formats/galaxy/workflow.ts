import { posix } from 'node:path';
import { z } from 'zod';
import { parseJson, parseYaml } from '../documents.js';
import { clipped, storableText } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { lineAt } from '../xml/markup.js';
import type { Creator, GalaxyDeclarations } from './contents.js';
import { readCreator } from './creator.js';
import type { SourceFiles, SourceText } from './source-files.js';

const WORKFLOW_NAME = /\.(ga|gxwf\.(ya?ml|json))$/i;
const YAML_NAME = /\.ya?ml$/i;
const MAX_CREATORS = 1000;
export const MAX_DESCRIPTION_LENGTH = 1000;
const FORMAT_2_CLASS = /^class:[ \t]*["']?GalaxyWorkflow\b/m;

const optionalText = z
  .union([z.string(), z.number()])
  .transform((value) => storableText(String(value)).trim() || undefined)
  .optional()
  .catch(undefined);

// `version` is left out: it counts the saves on the Galaxy that exported the file.
const Workflow = z.object({
  a_galaxy_workflow: z.unknown().optional(),
  class: optionalText,
  name: optionalText,
  label: optionalText,
  release: optionalText,
  license: optionalText,
  annotation: optionalText,
  doc: optionalText,
  creator: z.unknown().optional(),
});

export function isWorkflowName(path: string): boolean {
  return WORKFLOW_NAME.test(path);
}

export function mayBeWorkflow(path: string): boolean {
  return WORKFLOW_NAME.test(path) || YAML_NAME.test(path);
}

/** Reads Galaxy's native JSON (.ga) and format 2. Returns nothing for YAML of another kind. */
export function readWorkflow(
  source: SourceText,
  files: SourceFiles,
): GalaxyDeclarations['workflows'][number] | undefined {
  const { path, text } = source;
  if (!WORKFLOW_NAME.test(path) && !FORMAT_2_CLASS.test(text)) return undefined;
  files.willParse(source);
  const isYaml = YAML_NAME.test(path);
  if (isYaml) files.budget.spend('nodes', text.match(/[\n,[{]|- /g)?.length ?? 0, { path });
  const workflow = Workflow.safeParse(isYaml ? parseYaml(source) : parseJson(source)).data;
  if (!workflow?.a_galaxy_workflow && workflow?.class !== 'GalaxyWorkflow') {
    throw new ContentError('invalid-content', { path }, 'The file is not a Galaxy workflow.');
  }
  if (!isYaml && text.includes('\t')) {
    const message = 'Galaxy cannot import this file through TRS, because it has tabs. Indent it with spaces.';
    files.findings.warn('unreadable-file', { path, line: lineAt(text, text.indexOf('\t')) }, message);
  }
  const name =
    workflow.label ?? workflow.name ?? posix.basename(path).replace(WORKFLOW_NAME, '').replace(YAML_NAME, '');
  const creators = [workflow.creator].flat().slice(0, MAX_CREATORS).flatMap(creatorOf);
  const about = workflow.doc ?? workflow.annotation;
  const description = about === undefined ? {} : { description: clipped(about, MAX_DESCRIPTION_LENGTH) };
  return { name, version: workflow.release ?? null, path, license: workflow.license ?? null, creators, ...description };
}

function creatorOf(node: unknown): Creator[] {
  if (typeof node !== 'object' || node === null) return [];
  const field = (name: string): string | null => optionalText.parse((node as Record<string, unknown>)[name]) ?? null;
  return [readCreator(field('class') ?? 'person', field)];
}
