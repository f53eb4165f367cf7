/** JSON and YAML as people write them. */
import { parse, YAMLError } from 'yaml';
import { messageOf } from '../platform/errors/shed-error.js';
import { ContentError } from './xml/content-error.js';
import { lineAt } from './xml/markup.js';

interface Source {
  path: string;
  text: string;
}

export function parseJson({ path, text }: Source): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : lineAt(text, Number(position));
    throw new ContentError('invalid-content', { path, line }, `The JSON is malformed: ${messageOf(error)}.`);
  }
}

/** Every scalar stays text, so that release 1.10 does not become 1.1, nor a changeset id a number. */
export function parseYaml({ path, text }: Source): unknown {
  try {
    return parse(text.replace(/\r(?!\n)/g, '\n'), {
      schema: 'failsafe',
      merge: true,
      uniqueKeys: false,
      logLevel: 'error',
      prettyErrors: false,
    });
  } catch (error) {
    const line = error instanceof YAMLError ? lineAt(text, error.pos[0]) : undefined;
    throw new ContentError('invalid-content', { path, line }, `The YAML is malformed: ${messageOf(error)}.`);
  }
}
