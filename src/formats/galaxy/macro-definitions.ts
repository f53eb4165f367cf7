import { posix } from 'node:path';
import { ContentError } from '../xml/content-error.js';
import { attribute, children, type XmlElement } from '../xml/element.js';
import type { Budget } from './budget.js';
import type { SourceFiles } from './source-files.js';

const KINDS = ['xml', 'token', 'template'] as const;
const MAX_IMPORT_DEPTH = 100;

/** By name. A name that is defined again keeps its place in the order and takes the later definition. */
export type MacroDefinitions = Record<(typeof KINDS)[number], Map<string, XmlElement>>;

/** Reads a tool's `<macros>` and all that it imports. A file's own definitions win over its imports. */
export async function loadMacros(block: XmlElement, files: SourceFiles, budget: Budget): Promise<MacroDefinitions> {
  const definitions: MacroDefinitions = { xml: new Map(), token: new Map(), template: new Map() };

  async function load(parent: XmlElement, importers: readonly string[]): Promise<void> {
    budget.spend('nodes', parent.children.length, parent);
    for (const element of children(parent, 'import')) {
      const path = importedPath(element, block.path, files);
      if (importers.includes(path) || importers.length > MAX_IMPORT_DEPTH) {
        const chain = [...importers, path].join(' → ');
        throw new ContentError('invalid-macro', element, `Imports go in a circle or too deep: ${chain}.`);
      }
      await load(await files.imported(path), [...importers, path]);
    }
    // The short forms win over <macro type="...">, wherever they stand.
    for (const element of [...children(parent, 'macro'), ...children(parent, ...KINDS)]) {
      const type = element.name === 'macro' ? (element.attributes.get('type') ?? 'xml') : element.name;
      const kind = KINDS.find((known) => known === type);
      const name = attribute(element, 'name');
      if (kind === undefined) continue;
      if (name === null) throw new ContentError('invalid-macro', element, `<${element.name}> has no name.`);
      definitions[kind].set(name, element);
    }
  }

  await load(block, [block.path]);
  return definitions;
}

/** Imports are relative to the tool, also those in a macro file of another folder. */
function importedPath(element: XmlElement, toolPath: string, files: SourceFiles): string {
  const folder = posix.dirname(toolPath);
  const path = files.resolve(folder, element.text);
  if (path !== undefined) return path;
  const spaced = files.resolve(folder, element.text.trim()) !== undefined;
  const hint = spaced ? ' Galaxy takes the white space around the name as part of it.' : '';
  const message = `The macro file ${JSON.stringify(element.text)} is not in the archive.${hint}`;
  throw new ContentError('missing-macro-file', element, message);
}
