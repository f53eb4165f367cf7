/** These parsers take JSON and YAML as people write them. */
import { LineCounter, parse, parseDocument, YAMLError } from 'yaml';
import { messageOf } from './errors/shed-error.js';
import { ContentError } from './xml/content-error.js';
import { lineAt } from './xml/markup.js';

const YAML_OPTIONS = {
  schema: 'failsafe',
  merge: true,
  uniqueKeys: false,
  logLevel: 'error',
  prettyErrors: false,
} as const;
const MAX_RETRIES = 10;
const MAX_REPARSED_CHARACTERS = 128 * 1024;
const MAX_QUOTED_CHARACTERS = 10_000;
const MAX_INDENT = 40;

export interface Source {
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

/** Parses YAML with every scalar as text, so that release 1.10 does not become 1.1, nor a changeset id a number. */
export function parseYaml(source: Source): unknown {
  return leniently(source, (text): unknown => parse(text, YAML_OPTIONS));
}

/** Parses YAML into its nodes, for a reader that resolves scalars and aliases itself, and that names lines. */
export function parseYamlNodes(source: Source): { root: unknown; lineAt: (offset: number) => number } {
  return leniently(source, (text) => {
    const lineCounter = new LineCounter();
    const { contents, errors } = parseDocument(text, { ...YAML_OPTIONS, merge: false, lineCounter });
    if (errors[0]) throw errors[0];
    return { root: contents, lineAt: (offset) => lineCounter.linePos(offset).line };
  });
}

function leniently<Parsed>({ path, text }: Source, parseText: (text: string) => Parsed): Parsed {
  let firstError: unknown;
  let candidate: string | undefined = text.replace(/\r(?!\n)/g, '\n');
  const retries = Math.min(MAX_RETRIES, MAX_REPARSED_CHARACTERS / text.length);
  for (let attempt = 0; candidate !== undefined && attempt <= retries; attempt++) {
    try {
      return parseText(candidate);
    } catch (error) {
      firstError ??= error;
      candidate = withQuoteIndented(candidate, error);
    }
  }
  const line = firstError instanceof YAMLError ? lineAt(text, firstError.pos[0]) : undefined;
  const isSeveral = firstError instanceof YAMLError && firstError.code === 'MULTIPLE_DOCS';
  const cause = isSeveral ? 'it holds more than one document' : messageOf(firstError);
  throw new ContentError('invalid-content', { path, line }, `The YAML is malformed: ${cause}.`);
}

/** Indents the later lines of a quoted text. YAML demands that but Python's parsers do not, so real files lack it. */
function withQuoteIndented(text: string, error: unknown): string | undefined {
  if (!(error instanceof YAMLError) || !/^Missing closing ["']quote/.test(error.message)) return undefined;
  const start = error.pos[0];
  const [rest] =
    (error.message.includes('"') ? /^(?:[^"\\]|\\.)*"/s : /^(?:[^']|'')*'/).exec(
      text.slice(start, start + MAX_QUOTED_CHARACTERS),
    ) ?? [];
  if (!rest?.includes('\n')) return undefined;
  const indent = ' '.repeat(Math.min(MAX_INDENT, start - text.lastIndexOf('\n', start - 1)));
  const indented = rest.replace(/\n */g, `\n${indent}`);
  return indented === rest ? undefined : text.slice(0, start) + indented + text.slice(start + rest.length);
}
