/** A passage is one text by which an installable or a tool is found, and which can be shown as the reason. */
import type { ToolSummary } from '../galaxy/contents.js';
import type { InstallableType } from '../names.js';
import { EDAM_LABELS } from './edam-labels.js';
import type { Field } from './fields.js';

export interface Passage {
  field: Field;
  text: string;
  tool: string | null;
  /** The share is below 1 for a text that says less than others of its field. */
  share?: number;
  /** The passage is also found by its alias, typed as a whole. */
  alias?: string;
}

export interface ToolTexts extends Pick<ToolSummary, 'id' | 'name' | 'description' | 'path' | 'toolType'> {
  requirements: string[];
  xrefs: string[];
  edam: string[];
  inputs: string[];
  outputs: string[];
  help: string | null;
  parameters: number;
}

/** These are all the public texts of an installable. They hold no version, so that most revisions change nothing. */
export interface InstallableTexts {
  owner: string;
  name: string;
  type: InstallableType;
  title: string | null;
  synopsis: string;
  description: string;
  tags: string[];
  details: string[];
  annotations: string[];
  workflows: { name: string; description: string | null }[];
  tools: ToolTexts[];
}

/** Only so many characters of a text are searched. */
export const MAX_TEXT = 30_000;
/** A long text is cut at spaces, so that a search does not have to load all of it to show one word. */
const PIECE = /\S.{0,400}(?= |$)|\S+/gu;
/** These stand for any format, or for that of another dataset. */
const NO_FORMATS = new Set(['data', 'input', 'auto', '']);
/** Only so many of a tool's input formats are searched, and as many of its output formats. */
const MAX_FORMATS = 300;

/** Conda names the packages of some languages with a prefix, which their users do not say. */
const CONDA_PREFIX = /^(r|bioconductor|perl|python)-/i;

const LABELS = new Map(EDAM_LABELS.split('\n').map((line) => [line.split(' ', 1)[0], line.replace(/^\S+ /, '')]));

export function formatsAmong(given: readonly string[]): string[] {
  const formats = given.flatMap((list) => list.toLowerCase().split(',')).map((format) => format.trim());
  return [...new Set(formats)].filter((format) => !NO_FORMATS.has(format)).slice(0, MAX_FORMATS);
}

/** Returns prose on one line, without its links and the marks of reStructuredText and Markdown. */
export function plainText(markup: string): string {
  const bare = markup
    .slice(0, MAX_TEXT)
    .replace(/^[ \t]*\.\. (class|image|figure)::.*$/gm, ' ')
    .replace(/\b[a-z]{2,10}:\/\/[^\s>)]*/g, ' ')
    .replace(/<\s?>|\(\s?\)|`_*|\*+|([-=~^#+_.])\1{2,}|::|^[ \t]*(#+|\.\.) /gm, ' ');
  return onOneLine(bare);
}

/** A cut may have left half of a character, which PostgreSQL would refuse. */
function onOneLine(text: string): string {
  return text.replace(/[\s\p{Cs}]+/gu, ' ').trim();
}

function passagesIn(field: Field, texts: readonly (string | null)[], tool: string | null = null): Passage[] {
  const lines = texts.map((text) => onOneLine((text ?? '').slice(0, MAX_TEXT)));
  return lines.flatMap((line) => line.match(PIECE) ?? []).map((text) => ({ field, text, tool }));
}

function edamPassages(terms: readonly string[], tool: string | null): Passage[] {
  return terms.flatMap((term) => {
    const id = /(topic|operation)_\d{4}$/.exec(term.toLowerCase())?.[0];
    const text = LABELS.get(id);
    return text ? { field: 'edam' as const, text, tool, alias: id } : [];
  });
}

export function namePassages({ name, owner }: InstallableTexts): Passage[] {
  return [...passagesIn('name', [name]), ...passagesIn('owner', [owner])];
}

/** Returns the passages of the record, apart from its name and owner. */
export function recordPassages(texts: InstallableTexts): Passage[] {
  return [
    ...passagesIn('title', [texts.title]),
    ...passagesIn('synopsis', [texts.synopsis]),
    ...passagesIn('tag', texts.tags),
    ...texts.workflows.flatMap(({ name }) => passagesIn('workflow', [name])),
    ...passagesIn('description', [texts.description, ...texts.workflows.map(({ description }) => description)]),
    ...passagesIn('details', texts.details),
    ...passagesIn('annotation', texts.annotations),
    ...edamPassages(texts.annotations, null),
  ];
}

export function toolPassages(tool: ToolTexts): Passage[] {
  const { id } = tool;
  return [
    ...passagesIn('toolName', [tool.name], id),
    ...passagesIn('toolId', [id], id),
    ...passagesIn('toolDescription', [tool.description], id),
    // Authors name the program that a tool wraps first, and then what their scripts need.
    ...passagesIn('requirement', tool.requirements, id).map((passage, at) => ({
      ...passage,
      share: at === 0 ? 1 : 0.8,
      alias: passage.text.replace(CONDA_PREFIX, ''),
    })),
    ...passagesIn('xref', tool.xrefs, id),
    ...edamPassages(tool.edam, id),
    ...passagesIn('input', formatsAmong(tool.inputs), id),
    ...passagesIn('output', formatsAmong(tool.outputs), id),
  ];
}
