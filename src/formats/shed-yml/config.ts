/** This module reads the syntax of `.shed.yml`. What its keys mean is in packages.ts. */
import {
  type Document,
  type ErrorCode,
  isAlias,
  isNode,
  isScalar,
  LineCounter,
  parseDocument,
  visit,
  type YAMLError,
  YAMLParseError,
} from 'yaml';
import { z } from 'zod';
import { type Fault, messageOf, ShedError, type Warning } from '../errors/shed-error.js';
import { describeIssue } from '../errors/describe-issue.js';
import { decodeText } from '../text.js';

export const SHED_YML = '.shed.yml';

const optional = <T extends z.ZodType>(schema: T): z.ZodPreprocess<z.ZodOptional<T>> =>
  z.preprocess((value) => value ?? undefined, schema.optional());
const listOf = <T extends z.ZodType>(item: T): z.ZodPreprocess<z.ZodArray<T>> =>
  z.preprocess((value) => (value === undefined || Array.isArray(value) ? value : [value]), z.array(item));
/** A section is optional, and `false` switches it off. */
const section = <T extends z.ZodType>(schema: T): z.ZodPreprocess<z.ZodOptional<T>> =>
  z.preprocess(
    (value) => (value === null || (typeof value === 'string' && /^(false|no|off)$/i.test(value)) ? undefined : value),
    schema.optional(),
  );

const text = optional(z.string().trim());

const Include = z.preprocess(
  (value) => (typeof value === 'string' ? { source: value } : value),
  z.object({
    source: listOf(z.string()),
    destination: text,
    strip_components: optional(z.coerce.number().int('must be a whole number').min(0, 'cannot be negative')),
  }),
);

const Repository = z.object({
  owner: text,
  type: text,
  description: text,
  long_description: text,
  homepage_url: text,
  remote_repository_url: text,
  license: text,
  categories: optional(listOf(z.string().trim())),
  include: optional(listOf(Include)),
  exclude: optional(listOf(z.string())),
  ignore: optional(listOf(z.string())),
});

const Config = Repository.extend({
  name: text,
  repositories: section(z.record(z.string(), optional(Repository))),
  auto_tool_repositories: section(
    z.object({ name_template: z.string(), description_template: text, long_description_template: text }),
  ),
  suite: section(
    z.object({
      name: z.string().trim(),
      type: text,
      description: text,
      long_description: text,
      include_repositories: optional(z.array(z.object({ owner: z.string(), name: z.string() }))),
    }),
  ),
});

export type Include = z.infer<typeof Include>;
export type RepositoryConfig = z.infer<typeof Repository> & Traced;
export type ShedConfig = z.infer<typeof Config> & Traced;

interface Traced {
  /** The lines say where each key's value stands, for what is found odd later. */
  lines?: Partial<Record<string, number>>;
}

/** These keys get no warning, because they are common in real files and other programs read them. */
const FOREIGN_KEYS = ['maintainers', 'toolshed'];
/** Planemo gives a suite one of these types. With either, it holds only the list of its members. */
const SUITE_TYPES = ['repository_suite_definition', 'unrestricted', 'suite'];
const QUOTING_HINT = 'Put a value that starts with *, {{ or @, or holds ": ", in quotes.';
const UNQUOTED: ErrorCode[] = ['BAD_ALIAS', 'BAD_SCALAR_START', 'BLOCK_AS_IMPLICIT_KEY'];
const MAX_REPAIRED_LINES = 100;
const MAX_REPAIRED_LENGTH = 64 * 1024;

export function parseShedYml(bytes: Uint8Array): { config: ShedConfig; warnings: Warning[] } {
  const decoded = decodeText(bytes);
  const { document, lines } = parseYaml(decoded.text.replace(/\r\n?/g, '\n'));
  const lineOf = (keys: readonly PropertyKey[]): number | undefined => {
    const node = document.getIn(keys, true);
    if (isNode(node) && node.range) return lines.linePos(node.range[0]).line;
    return keys.length > 0 ? lineOf(keys.slice(0, -1)) : undefined;
  };

  const values = valuesOf(document);
  const parsed = Config.safeParse(values, { error: describeIssue });
  if (!parsed.success) {
    throw ShedError.of(
      parsed.error.issues.map(({ path, message }) => {
        const hint = message === 'must be text' ? ` ${QUOTING_HINT}` : '';
        return shedYmlFault(`${nameOf(path)} ${message}.${hint}`, lineOf(path));
      }),
    );
  }
  const unknown = droppedKeys(values, parsed.data).filter((keys) => !FOREIGN_KEYS.includes(keys.at(-1) ?? ''));
  const warnings = [
    ...unknown.map((keys) => shedYmlWarning(`The key "${keys.join('.')}" is not known.`, lineOf(keys))),
    ...repeatedKeys(document, lines),
  ];
  const { suite, repositories = {} } = parsed.data;
  if (suite?.type !== undefined && !SUITE_TYPES.includes(suite.type.toLowerCase())) {
    const message = `suite.type is not used: a suite cannot have the type "${suite.type}".`;
    warnings.push(shedYmlWarning(message, lineOf(['suite', 'type'])));
  }
  if (decoded.assumed) {
    warnings.push({ code: 'assumed-encoding', path: SHED_YML, message: `It was read as ${decoded.encoding}.` });
  }
  const linesOf = (section: object, ...within: string[]): Traced['lines'] =>
    Object.fromEntries(Object.keys(section).map((key) => [key, lineOf([...within, key])]));
  const config = { ...parsed.data, lines: linesOf(parsed.data) };
  for (const [name, own] of Object.entries(repositories)) {
    if (own) Object.assign(own, { lines: { ...config.lines, ...linesOf(own, 'repositories', name) } });
  }
  return { config, warnings };
}

/** Names a place as an author would, who counts a list's entries from 1. */
function nameOf(keys: readonly PropertyKey[]): string {
  const names = keys.map((key, depth) => {
    if (typeof key === 'number') return `, entry ${key + 1},`;
    return `${depth === 0 ? '' : typeof keys[depth - 1] === 'number' ? ' ' : '.'}${String(key)}`;
  });
  return names.join('') || 'The file';
}

/** Returns the keys, at any depth, that the schema left out. */
function droppedKeys(given: unknown, kept: unknown): string[][] {
  if (typeof given !== 'object' || given === null || typeof kept !== 'object' || kept === null) return [];
  if (Array.isArray(kept) && !Array.isArray(given)) return droppedKeys(given, kept[0]);
  return Object.entries(given).flatMap(([key, value]) => {
    if (!Object.hasOwn(kept, key)) return [[key]];
    return droppedKeys(value, (kept as Record<string, unknown>)[key]).map((keys) => [key, ...keys]);
  });
}

/** Warns of a repeated key, unless it has the same text again and so nothing is lost. */
function repeatedKeys(document: Document, lines: LineCounter): Warning[] {
  const warnings: Warning[] = [];
  visit(document, {
    Map(_, { items }) {
      const seen = new Map<string, unknown>();
      for (const { key, value } of items) {
        if (!isScalar(key) || typeof key.value !== 'string') continue;
        const written = isScalar(value) ? value.value : value;
        if (seen.has(key.value) && seen.get(key.value) !== written) {
          const { line } = lines.linePos(key.range?.[0] ?? 0);
          warnings.push(shedYmlWarning(`The key "${key.value}" is given again; the last value counts.`, line));
        }
        seen.set(key.value, written);
      }
    },
  });
  return warnings;
}

/** Parses as leniently as Planemo: keys may repeat, and a quoted text or a [list] may go on at any indentation. */
function parseYaml(source: string, repairs = 0): { document: Document; lines: LineCounter } {
  const lines = new LineCounter();
  const document = parseDocument(source, {
    // Everything stays text, so a name such as 007 keeps its zeros.
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'silent',
    lineCounter: lines,
  });
  const error =
    document.errors.find(({ message }) => !message.startsWith('Comments must be separated')) ?? strayAlias(document);
  if (!error) return { document, lines };
  const repaired = repairs < MAX_REPAIRED_LINES ? indentContinuation(source, error) : undefined;
  try {
    if (repaired !== undefined) return parseYaml(repaired, repairs + 1);
  } catch {
    // The first error is reported, because only that one is about what the author wrote.
  }
  const { line } = lines.linePos(startOf(error, document));
  const hint = source.split('\n')[line - 1]?.includes('\u00a0') ? ' The line has a no-break space.' : '';
  const quoting = UNQUOTED.includes(error.code) ? ` ${QUOTING_HINT}` : '';
  throw ShedError.of([shedYmlFault(`This is not valid YAML. ${error.message}.${hint || quoting}`, line)]);
}

/** YAML takes a pattern such as *.bam for an alias, and the library would refuse that only later, without its line. */
function strayAlias(document: Document): YAMLError | undefined {
  const anchors = new Set<string | undefined>();
  let error: YAMLError | undefined;
  visit(document, {
    Node(_, node) {
      if (!isAlias(node)) anchors.add(node.anchor);
      else if (!anchors.has(node.source)) {
        const at = node.range?.[0] ?? 0;
        error ??= new YAMLParseError([at, at], 'BAD_ALIAS', `*${node.source} is an alias, and no anchor has its name`);
      }
    },
  });
  return error;
}

/** Returns where the faulty scalar starts, because an unclosed quote is noticed far from where it opens. */
function startOf({ pos: [at] }: YAMLError, document: Document): number {
  let start = at;
  visit(document, {
    Scalar(_, { range }) {
      if (range && range[0] < at && at <= range[1]) start = range[0];
    },
  });
  return start;
}

function indentContinuation(source: string, { message, pos: [at] }: YAMLError): string | undefined {
  if (source.length > MAX_REPAIRED_LENGTH || !/^Missing closing|sufficiently indented/.test(message)) return undefined;
  const next = source.slice(at).search(/\S/);
  return next === -1 ? undefined : `${source.slice(0, at + next)}${' '.repeat(40)}${source.slice(at + next)}`;
}

function valuesOf(document: Document): unknown {
  try {
    return document.toJS() ?? {};
  } catch (error) {
    throw ShedError.of([shedYmlFault(`${messageOf(error)}.`)]);
  }
}

export function shedYmlFault(message: string, line?: number): Fault {
  return { code: 'invalid-shed-yml', path: SHED_YML, line, message };
}

export function shedYmlWarning(message: string, line?: number): Warning {
  return { code: 'odd-shed-yml', path: SHED_YML, line, message };
}
