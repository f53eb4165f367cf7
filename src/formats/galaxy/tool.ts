import { createHash, type Hash } from 'node:crypto';
import { posix } from 'node:path';
import { comparePaths, isYamlName } from '../files.js';
import { compareVersions, withoutSpaces } from '../versions.js';
import {
  attribute,
  attributeOrChild,
  child,
  children,
  descendants,
  lineOfText,
  type XmlElement,
} from '../xml/element.js';
import { rootTagOf } from '../xml/markup.js';
import { Budget } from './budget.js';
import type { Tool, ToolSummary } from './contents.js';
import type { Findings } from './findings.js';
import { isDoi, warnOfLoadErrors } from './load-errors.js';
import { expandMacros } from './macros.js';
import type { ShippedData } from './shipped-data.js';
import type { SourceFiles, SourceText } from './source-files.js';
import { distinct, readToolDetails, typedValues } from './tool-details.js';
import { yamlToolElement } from './yaml-tool.js';

/** Galaxy assumes this version for a tool that names none, unless its profile demands one. */
const DEFAULT_VERSION = '1.0.0';
const VERSION_REQUIRED_FROM = '16.04';

/** Galaxy's columns for a tool's id and version are this wide. */
const MAX_IDENTIFIER_LENGTH = 255;

/** Galaxy searches only this much of a file for `<tool `. */
const SNIFFED_CHARACTERS = 5 * 1024;

/** Returns nothing, and warns, if Galaxy could not identify the tool. */
export async function readTool(source: SourceText, files: SourceFiles, data: ShippedData): Promise<Tool | undefined> {
  const budget = Budget.forTool(files.limits, files.budget);
  const isYaml = isYamlName(source.path);
  const tool = await (isYaml
    ? yamlToolElement(source, files, budget)
    : expandMacros(await files.parse(source), files, budget));
  if (!tool) return undefined;
  const problem = identityProblem(tool);
  if (problem !== undefined) {
    files.findings.warn('invalid-tool', tool, problem);
    return undefined;
  }
  const overlooked = isYaml ? undefined : whyGalaxyOverlooks(source);
  if (overlooked !== undefined) files.findings.warn('invalid-tool', tool, `Galaxy finds a tool only if ${overlooked}.`);
  warnOfLooseEnds(tool, files.findings);
  warnOfSpaces(tool, files.findings);
  warnOfLoadErrors(tool, files.findings);
  data.checkTool(tool);
  for (const code of children(tool, 'code')) {
    const file = attribute(code, 'file') ?? '';
    if (files.resolve(posix.dirname(source.path), file) !== undefined) continue;
    files.findings.warn('invalid-tool', code, `Galaxy cannot load the tool without its code file "${file}".`);
  }
  const digest = hashElement(tool, createHash('sha256')).digest('hex');
  const icon = child(tool, 'icon');
  return {
    summary: readSummary(tool),
    details: readToolDetails(tool, budget),
    digest,
    usage: await files.usedFiles.of(tool),
    icon: icon ? attribute(icon, 'src') : null,
  };
}

function readSummary(tool: XmlElement): ToolSummary {
  const id = attribute(tool, 'id') ?? '';
  const requirements = child(tool, 'requirements');
  const terms = (name: string): string[] => distinct(children(child(tool, `${name}s`), name).map(({ text }) => text));
  return {
    id,
    version: attribute(tool, 'version') ?? DEFAULT_VERSION,
    name: attribute(tool, 'name') ?? id,
    description: attributeOrChild(tool, 'description') ?? '',
    path: tool.path,
    profile: attribute(tool, 'profile'),
    toolType: attribute(tool, 'tool_type') ?? 'default',
    requirements: children(requirements, 'requirement').map((requirement) => ({
      type: attribute(requirement, 'type') ?? 'package',
      name: lineOfText(requirement),
      version: attribute(requirement, 'version'),
    })),
    containers: children(requirements, 'container').map((container) => ({
      type: attribute(container, 'type') ?? 'docker',
      image: lineOfText(container),
    })),
    edamTopics: terms('edam_topic'),
    edamOperations: terms('edam_operation'),
    xrefs: typedValues(children(child(tool, 'xrefs'), 'xref')),
  };
}

function identityProblem(tool: XmlElement): string | undefined {
  if (attribute(tool, 'id') === null) return 'Galaxy does not load the tool, because it has no id.';
  const long = ['id', 'version', 'profile'].find(
    (name) => (attribute(tool, name)?.length ?? 0) > MAX_IDENTIFIER_LENGTH,
  );
  if (long !== undefined) return `The tool's ${long} is longer than ${MAX_IDENTIFIER_LENGTH} characters.`;
  const needsVersion = compareVersions(attribute(tool, 'profile') ?? '0', VERSION_REQUIRED_FROM) >= 0;
  return needsVersion && attribute(tool, 'version') === null
    ? 'Galaxy does not load the tool, because it has no version, and its profile needs one.'
    : undefined;
}

function whyGalaxyOverlooks({ path, text, encoding }: SourceText): string | undefined {
  const readableAsUtf8 = encoding === 'utf-8' || (!encoding.startsWith('utf') && !/\P{ASCII}/u.test(text));
  if (!path.endsWith('.xml')) return 'its file name ends in ".xml", in lower case';
  if (/\.hg|hgrc/.test(posix.dirname(path))) return 'none of its folders has ".hg" or "hgrc" in its name';
  if (!readableAsUtf8) return `it is saved as UTF-8, and this one is ${encoding}`;
  return (rootTagOf(text)?.offset ?? 0) > SNIFFED_CHARACTERS
    ? '<tool> starts in the first 5 KiB of its file'
    : undefined;
}

function warnOfLooseEnds(tool: XmlElement, findings: Findings): void {
  if (attribute(tool, 'version') === null) {
    findings.warn('odd-tool', tool, `The tool has no version, so Galaxy takes it as ${DEFAULT_VERSION}.`);
  }
  for (const element of [tool, ...children(child(tool, 'requirements'), 'requirement', 'container')]) {
    const token = /@[A-Z][A-Z\d_]*@/.exec([...element.attributes.values(), element.text].join(' '))?.[0];
    if (token !== undefined) findings.warn('odd-tool', element, `The token ${token} is not defined.`);
  }
  for (const citation of children(child(tool, 'citations'), 'citation')) {
    if (attribute(citation, 'type') === 'doi' && !isDoi(citation.text)) {
      findings.warn('odd-tool', citation, 'Galaxy shows a DOI only in the form 10.1234/abc, not as a URL or empty.');
    }
  }
  const [unexpanded] = descendants(tool, 'expand');
  if (unexpanded) findings.warn('odd-tool', unexpanded, '<expand> does nothing in a tool that defines no macros.');
}

function warnOfSpaces(tool: XmlElement, findings: Findings): void {
  const [id, version] = [attribute(tool, 'id') ?? '', attribute(tool, 'version') ?? ''];
  const warn = (what: string, text: string, more = ''): void => {
    const message = `The ${what} ${JSON.stringify(text)} has spaces. Galaxy keeps them in the tool's full id, so workflows must name them too.`;
    findings.warn('odd-tool', tool, message + more);
  };
  // Many old tools have an id of several words, and mean it.
  if (id !== id.trim()) warn('id', id);
  if (/\s/.test(version)) warn('version', version, ` A revision's version takes it as "${withoutSpaces(version)}".`);
}

/** Hashes an element so that comments, the order of attributes, indentation and macros make no difference. */
function hashElement({ name, attributes, text, children: below }: XmlElement, hash: Hash): Hash {
  const sorted = [...attributes].sort(([left], [right]) => comparePaths(left, right));
  hash.update(JSON.stringify([name, sorted, text.trim(), below.length]));
  for (const element of below) hashElement(element, hash);
  return hash;
}
