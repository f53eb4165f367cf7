/** These functions read, pin and write repository_dependencies.xml and the legacy tool_dependencies.xml. */
import { decodeXml, encodeXml } from '../xml/decode.js';
import { attribute, child, children, descendants, isTrue, type XmlElement } from '../xml/element.js';
import { expandEntities } from '../xml/entities.js';
import { escapeXml } from '../xml/escape.js';
import { replaceMarkup } from '../xml/markup.js';
import type { RepositoryReference, Requirement } from './contents.js';
import type { Findings } from './findings.js';

export interface Pin {
  /** The index counts the file's `<repository>` elements, from 0. */
  index: number;
  toolshed: string;
  changeset: string;
}

const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/gy;

export function readReferences(root: XmlElement, legacy: boolean, findings: Findings): RepositoryReference[] {
  const topLevel = new Set(root.children);
  const inRecipes = new Set(
    children(root, 'package').flatMap((item) => descendants(child(item, 'install'), 'repository')),
  );
  return descendants(root, 'repository').flatMap((element, index) => {
    const value = (name: string): string | null => attribute(element, name)?.trim() || null;
    const [owner, name] = [value('owner'), value('name')];
    if (!legacy && !topLevel.has(element)) {
      findings.warn('unresolved-dependency', element, 'Galaxy reads a <repository> only directly in <repositories>.');
      return [];
    }
    if (owner === null || name === null) {
      const message = 'A <repository> needs both `owner` and `name`.';
      if (legacy) findings.warn('unresolved-dependency', element, message);
      else findings.refuse('invalid-content', element, message);
      return [];
    }
    return {
      path: element.path,
      line: element.line,
      index,
      legacy,
      owner: owner.toLowerCase(),
      name: name.toLowerCase(),
      ...(/[A-Z]/.test(owner + name) && { spelled: { owner, name } }),
      toolshed: value('toolshed'),
      revision: value('changeset_revision'),
      priorInstallationRequired: isTrue(element, 'prior_installation_required'),
      onlyForCompiling: inRecipes.has(element),
    };
  });
}

/** Returns what a tool_dependencies.xml provides itself, rather than through another repository. */
export function readPackages(root: XmlElement): Requirement[] {
  const packages = children(root, 'package').filter((item) => child(item, 'repository') === undefined);
  const variables = children(root, 'set_environment').flatMap((item) => children(item, 'environment_variable'));
  return [...packages, ...variables].flatMap((item) => {
    const name = attribute(item, 'name');
    const type = item.name === 'package' ? 'package' : 'set_environment';
    return name === null ? [] : { type, name, version: attribute(item, 'version') };
  });
}

/** Writes pins into a file whose references were read. Comments, layout and line ends are kept; the result is UTF-8. */
export function fillPins(original: Buffer, pins: readonly Pin[]): Buffer {
  if (pins.length === 0) return original;
  const pinAt = new Map(pins.map((pin) => [pin.index, pin]));
  const { text } = expandEntities(decodeXml(original).text, 'the dependency file');
  let count = 0;
  const filled = replaceMarkup(text, ({ tag, source }) => {
    const pin = tag === 'repository' ? pinAt.get(count++) : undefined;
    return pin ? pinnedTag(source, pin) : source;
  });
  if (pins.some(({ index }) => index >= count))
    throw new RangeError(`The file has only ${count} <repository> elements.`);
  return encodeXml(filled);
}

function pinnedTag(tag: string, { toolshed, changeset }: Pin): string {
  const start = '<repository';
  const attributes = [...tag.slice(start.length).matchAll(ATTRIBUTE)];
  const end = tag.slice(start.length + attributes.reduce((length, [source]) => length + source.length, 0));
  const kept = attributes.filter(([, name]) => name !== 'toolshed' && name !== 'changeset_revision');
  const pinned = ` toolshed="${escapeXml(toolshed)}" changeset_revision="${escapeXml(changeset)}"`;
  return start + kept.map(([source]) => source).join('') + pinned + end;
}

export function repositoryTag({ owner, name, version }: { owner: string; name: string; version?: string }): string {
  const pin = version === undefined ? '' : ` changeset_revision="${escapeXml(version)}"`;
  return `<repository owner="${escapeXml(owner)}" name="${escapeXml(name)}"${pin} />`;
}

export function suiteXml(
  description: string,
  members: readonly { owner: string; name: string; version?: string }[],
): string {
  const lines = members.map((member) => `  ${repositoryTag(member)}\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<repositories description="${escapeXml(description)}">\n${lines.join('')}</repositories>\n`;
}
