/** A YAML or JSON file that is checked against schemas, with each fault traced to its line. */
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { parseJson, parseYaml, type Source } from './documents.js';
import { describeIssue } from './errors/describe-issue.js';
import { decodeText } from './text.js';
import { ContentError } from './xml/content-error.js';

export type Keys = readonly PropertyKey[];

/** Parsing a second time only to name lines is not worth it for more. */
const MAX_TRACED_CHARACTERS = 512 * 1024;
const MAX_PROBLEMS = 20;

/** In any encoding, with `\n` at the ends of its lines. */
export function sourceOf(path: string, bytes: Uint8Array): Source {
  return { path, text: decodeText(bytes).text.replace(/\r\n?/g, '\n') };
}

export class ShapedFile {
  private traced?: { document: Document; lines: LineCounter };

  constructor(
    private readonly source: Source,
    readonly value: unknown,
  ) {}

  static yaml(source: Source): ShapedFile {
    return new ShapedFile(source, parseYaml(source));
  }

  static json(source: Source): ShapedFile {
    return new ShapedFile(source, parseJson(source));
  }

  /** `value` is what stands at `within`. */
  check<Schema extends z.ZodType>(
    schema: Schema,
    value = this.value,
    within: Keys = [],
  ): { data?: z.output<Schema>; problems: ContentError[] } {
    const { data, error } = schema.safeParse(value, { error: describeIssue });
    const problems = (error?.issues ?? [])
      .slice(0, MAX_PROBLEMS)
      .map(({ path, message }) => this.problem([...within, ...path], message));
    return { data, problems };
  }

  /** Throws the first problem. */
  require<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    const { data, problems } = this.check(schema);
    if (problems[0]) throw problems[0];
    return data as z.output<Schema>;
  }

  problem(keys: Keys, message: string): ContentError {
    const place = { path: this.source.path, line: this.lineOf(keys) };
    return new ContentError('invalid-content', place, `${keys.map(String).join('.') || 'The top level'}: ${message}.`);
  }

  /** Of the deepest of the keys that the file has. */
  private lineOf(keys: Keys): number | undefined {
    if (this.source.text.length > MAX_TRACED_CHARACTERS) return undefined;
    const lineCounter = new LineCounter();
    const options = { lineCounter, schema: 'failsafe', uniqueKeys: false, logLevel: 'silent' } as const;
    const { document, lines } = (this.traced ??= {
      document: parseDocument(this.source.text, options),
      lines: lineCounter,
    });
    let node: unknown = document.contents;
    let marker = node;
    for (const key of keys) {
      const pair = isMap(node)
        ? node.items.findLast((item) => isScalar(item.key) && item.key.value === key)
        : undefined;
      node = isSeq(node) && typeof key === 'number' ? node.items[key] : pair?.value;
      marker = pair?.key ?? node ?? marker;
    }
    return lines.linePos(isNode(marker) ? (marker.range?.[0] ?? 0) : 0).line;
  }
}
