/** Galaxy finds a visualization only as `NAME/static/NAME.xml`, with its code beside that file. */
import { posix } from 'node:path';
import type { Findings } from '../galaxy/findings.js';
import { attribute, child, children, type XmlElement } from '../xml/element.js';

export interface Visualization {
  name: string;
  /** Each pair is a path in the revision, and its path below `static`. The XML comes last. */
  files: [string, string][];
}

export function readVisualization(root: XmlElement, paths: readonly string[], findings: Findings): Visualization[] {
  const { dir, name } = posix.parse(root.path);
  const problem = /^[\w-][\w.-]*$/.test(name) ? problemOf(root) : 'its file name cannot be part of a URL';
  if (problem !== undefined) {
    findings.warn('not-loaded', root, `Galaxy does not load this visualization, because ${problem}.`);
    return [];
  }
  // Older plugins keep the XML in `config` or at the top, and their code in `static`.
  const home = /(^|\/)config$/.test(dir) ? posix.join(dir, '..') : dir;
  const prefixes = [posix.join(home, 'static/'), dir && `${dir}/`];
  const prefix = prefixes.find((each) => paths.some((path) => path.startsWith(each))) ?? '';
  const code = paths
    .filter((path) => path.startsWith(prefix))
    .map((path): [string, string] => [path, path.slice(prefix.length)])
    .filter(([path, target]) => path !== root.path && target !== `${name}.xml`);
  const script = attribute(child(root, 'entry_point'), 'src');
  if (script !== null && !script.includes('//') && !code.some(([, target]) => target === posix.normalize(script))) {
    findings.warn('not-loaded', root, `Galaxy lists this visualization, but cannot run it without its "${script}".`);
  }
  return [{ name, files: [...code, [root.path, `${name}.xml`]] }];
}

function problemOf(root: XmlElement): string | undefined {
  if (attribute(root, 'name') === null) return 'it has no name';
  if (root.attributes.has('disabled')) return 'it is disabled';
  if (children(child(root, 'data_sources'), 'data_source').length === 0) return 'it has no <data_source>';
  const entry = child(root, 'entry_point');
  return !entry || attribute(entry, 'entry_point_type') === 'mako'
    ? 'it has no script as its <entry_point>, and Galaxy no longer runs templates'
    : undefined;
}
