import { escapeXml } from './escape.js';

/** `content` is text, or children that are XML already. Text never holds a raw line end, so indenting is safe. */
export function element(
  name: string,
  attributes: Iterable<readonly [string, string]>,
  content: string | readonly string[] = [],
): string {
  const start = [name, ...Array.from(attributes, ([key, value]) => `${key}="${escapeXml(value)}"`)].join(' ');
  if (content.length === 0) return `<${start}/>`;
  if (typeof content === 'string') return `<${start}>${escapeXml(content)}</${name}>`;
  return `<${start}>\n${content.map((child) => `  ${child.replaceAll('\n', '\n  ')}\n`).join('')}</${name}>`;
}

interface Parsed {
  name: string;
  attributes: ReadonlyMap<string, string>;
  text: string;
  children: readonly Parsed[];
}

/** Writes a parsed element again, without text beside children, and without prefixed names, which would be undeclared. */
export function rewritten({ name, attributes, text, children }: Parsed): string {
  const plain = [...attributes].filter(([key]) => !key.includes(':'));
  const below = children.filter((child) => !child.name.includes(':'));
  return element(name, plain, below.length > 0 ? below.map(rewritten) : text);
}
