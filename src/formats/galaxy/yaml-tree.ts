/**
 * A YAML tool is read as Galaxy's loader reads it, into the elements that XML gives. A mapping's fields are its
 * children, named by their keys, and those that are scalars are its attributes too.
 */
import { posix } from 'node:path';
import { isAlias, isMap, isNode, isScalar, isSeq, type Node, type Scalar } from 'yaml';
import { parseYamlNodes } from '../documents.js';
import { storableText } from '../text.js';
import { ContentError, type Place } from '../xml/content-error.js';
import type { XmlElement } from '../xml/element.js';
import { MAX_DEPTH } from '../xml/parse.js';
import type { Budget } from './budget.js';
import { pythonText } from './python-scalars.js';
import type { SourceFiles, SourceText } from './source-files.js';

export interface YamlElement extends XmlElement {
  readonly kind: 'mapping' | 'list' | 'scalar' | 'null';
  /** A scalar that Python takes for a number, a date or a truth value has its text as written here. */
  readonly written?: string;
  /** The weight counts the characters at and below the element, since an alias repeats them at no cost. */
  readonly weight: number;
  readonly children: readonly YamlElement[];
}

export interface YamlTree {
  root: YamlElement;
  /** Galaxy would refuse the file for each of these reasons, although its meaning is clear. */
  rejections: [Place, string][];
}

/** Each element counts as this many characters, so that the budget bounds their number too. */
const NODE_WEIGHT = 64;
const STANDARD_TAG = 'tag:yaml.org,2002:';

export async function readYamlTree(source: SourceText, files: SourceFiles, budget: Budget): Promise<YamlTree> {
  const rejections: YamlTree['rejections'] = [];
  return { root: await new Reader(source, files, budget, rejections).readFile(0), rejections };
}

class Reader {
  private readonly anchors = new Map<string, YamlElement>();
  private lineAt: (offset: number) => number = () => 1;

  constructor(
    private readonly source: SourceText,
    private readonly files: SourceFiles,
    private readonly budget: Budget,
    private readonly rejections: YamlTree['rejections'],
  ) {}

  async readFile(depth: number): Promise<YamlElement> {
    const { source, files } = this;
    files.willParse(source);
    this.budget.spend('nodes', source.text.match(/[\n\r,[{]|- /g)?.length ?? 0, source);
    const place = { path: source.path, line: 1 };
    if (source.encoding !== 'utf-8') this.rejections.push([place, `it is saved as ${source.encoding}, not as UTF-8`]);
    if (/(?![\t\n\r\u0085])\p{Cc}/u.test(source.text)) this.rejections.push([place, 'it holds a control character']);
    const { root, lineAt } = parseYamlNodes(source);
    this.lineAt = lineAt;
    return this.read(root, depth);
  }

  private async read(node: unknown, depth: number): Promise<YamlElement> {
    const place = this.placeOf(node);
    if (depth > MAX_DEPTH) throw invalid(place, `The YAML is nested more than ${MAX_DEPTH} deep, or includes itself.`);
    if (isAlias(node)) {
      const target = this.anchors.get(node.source);
      if (!target) throw invalid(place, `The anchor &${node.source} is not complete before this line.`);
      this.budget.spend('characters', target.weight, place);
      return target;
    }
    const element = await this.convert(node, place, depth);
    const { anchor, tag } = (node ?? {}) as Partial<Node>;
    if (tag !== undefined && !tag.startsWith(STANDARD_TAG) && !['!', '!include'].includes(tag)) {
      this.rejections.push([place, `the tag ${tag} is unknown`]);
    }
    if (anchor !== undefined) {
      if (this.anchors.has(anchor)) this.rejections.push([place, `the anchor &${anchor} is defined twice`]);
      this.anchors.set(anchor, element);
    }
    return element;
  }

  private async convert(node: unknown, place: Required<Place>, depth: number): Promise<YamlElement> {
    if (isScalar(node)) return node.tag === '!include' ? this.include(node, place, depth) : scalarOf(node, place);
    if (isSeq(node)) {
      const items = [];
      for (const item of node.items) items.push(await this.read(item, depth + 1));
      return elementOf('list', place, items);
    }
    if (!isMap(node)) return elementOf('null', place, []);
    const [own, merged]: [YamlElement[], YamlElement[]] = [[], []];
    for (const { key, value } of node.items) {
      const [{ text: name, line }, field] = [await this.read(key, depth + 1), await this.read(value, depth + 1)];
      if (name !== '<<') own.push({ ...field, name, ...(field.path === place.path && { line }) });
      else merged.push(...(field.kind === 'list' ? field.children.toReversed() : [field]));
    }
    const fields = new Map<string, YamlElement>();
    // Unlike other readers, Galaxy does not let a key override one that `<<` brings.
    for (const field of [...merged.flatMap(({ children }) => children), ...own]) {
      if (fields.has(field.name)) this.rejections.push([field, `the key "${field.name}" is given twice`]);
      fields.set(field.name, field);
    }
    return elementOf('mapping', place, [...fields.values()]);
  }

  private async include(node: Scalar, place: Place, depth: number): Promise<YamlElement> {
    const name = String(node.value);
    const path = this.files.resolve(posix.dirname(place.path), name);
    if (path === undefined) throw invalid(place, `The included file "${name}" is missing.`);
    return new Reader(await this.files.text(path), this.files, this.budget, this.rejections).readFile(depth + 1);
  }

  private placeOf(node: unknown): Required<Place> {
    return { path: this.source.path, line: this.lineAt((isNode(node) && node.range?.[0]) || 0) };
  }
}

function scalarOf(node: Scalar, place: Required<Place>): YamlElement {
  const written = storableText(node.source ?? '');
  const isTyped = node.type === 'PLAIN' && node.tag !== `${STANDARD_TAG}str`;
  const typed = isTyped ? pythonText(written) : undefined;
  if (typed === null) return elementOf('null', place, []);
  const weight = NODE_WEIGHT + written.length;
  return { ...elementOf('scalar', place, []), text: typed ?? written, weight, ...(typed !== undefined && { written }) };
}

function elementOf(kind: YamlElement['kind'], place: Required<Place>, children: readonly YamlElement[]): YamlElement {
  const scalars = kind === 'mapping' ? children.filter((field) => field.kind === 'scalar') : [];
  const attributes = new Map(scalars.map(({ name, text }) => [name, text]));
  const weight = children.reduce((sum, each) => sum + each.name.length + each.weight, NODE_WEIGHT);
  return { ...place, kind, name: '', text: '', attributes, children, weight };
}

function invalid(place: Place, message: string): ContentError {
  return new ContentError('invalid-content', place, message);
}
