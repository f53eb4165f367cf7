import { posix } from 'node:path';
import { parse, YAMLError } from 'yaml';
import { z } from 'zod';
import { messageOf } from '../../platform/errors/shed-error.js';
import type { Declarations } from '../contents.js';
import { storableText } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { lineAt } from '../xml/markup.js';
import type { SourceFiles, SourceText } from './source-files.js';

const WORKFLOW_NAME = /\.(ga|gxwf\.(ya?ml|json))$/i;
const YAML_NAME = /\.ya?ml$/i;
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
});

export function mayBeWorkflow(path: string): boolean {
  return WORKFLOW_NAME.test(path) || YAML_NAME.test(path);
}

/** Reads Galaxy's native JSON (.ga) and format 2. Returns nothing for YAML of another kind. */
export function readWorkflow(source: SourceText, files: SourceFiles): Declarations['workflows'][number] | undefined {
  const { path, text } = source;
  if (!WORKFLOW_NAME.test(path) && !FORMAT_2_CLASS.test(text)) return undefined;
  files.willParse(source);
  const workflow = Workflow.safeParse(YAML_NAME.test(path) ? parseYaml(source, files) : parseJson(source)).data;
  if (!workflow?.a_galaxy_workflow && workflow?.class !== 'GalaxyWorkflow') {
    throw new ContentError('invalid-content', { path }, 'The file is not a Galaxy workflow.');
  }
  const name =
    workflow.label ?? workflow.name ?? posix.basename(path).replace(WORKFLOW_NAME, '').replace(YAML_NAME, '');
  return { name, version: workflow.release ?? null, path };
}

function parseJson({ path, text }: SourceText): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : lineAt(text, Number(position));
    throw new ContentError('invalid-content', { path, line }, `The JSON is malformed: ${messageOf(error)}.`);
  }
}

function parseYaml({ path, text }: SourceText, files: SourceFiles): unknown {
  files.budget.spend('nodes', text.match(/[\n,[{]|- /g)?.length ?? 0, { path });
  try {
    // Every scalar stays text, so that release 1.10 does not become 1.1.
    return parse(text.replace(/\r(?!\n)/g, '\n'), {
      schema: 'failsafe',
      uniqueKeys: false,
      logLevel: 'error',
      prettyErrors: false,
    });
  } catch (error) {
    const line = error instanceof YAMLError ? lineAt(text, error.pos[0]) : undefined;
    throw new ContentError('invalid-content', { path, line }, `The YAML is malformed: ${messageOf(error)}.`);
  }
}
