/** This module reads the Galaxy workflows of a `.dockstore.yml`. Entries in other languages are passed over. */
import { posix } from 'node:path';
import { isScalar, type Node, visit } from 'yaml';
import { z } from 'zod';
import { asOrcid } from '../citation/work.js';
import { parseYamlNodes, type Source } from '../documents.js';
import type { Creator } from '../galaxy/contents.js';
import { readCreator } from '../galaxy/creator.js';
import { optional } from '../optional.js';
import { type Keys, ShapedFile } from '../shaped-file.js';
import { storableText } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { MAIN_WORKFLOW, toWorkflowId } from './workflow-ids.js';

export const DOCKSTORE_YML = '.dockstore.yml';
export const MAX_DOCKSTORE_BYTES = 512 * 1024;
/** Dockstore also looks for the file in this folder. Its paths then start from the folder above. */
export const GITHUB_FOLDER = '.github';

// GXFORMAT2 is Dockstore's earlier name for Galaxy.
const GALAXY = /^(galaxy|gxformat2)$/i;
const SUBCLASSES = /^(galaxy|gxformat2|cwl|wdl|nfl|nextflow|smk|snakemake)$/i;
const OTHER_SECTIONS = ['tools', 'notebooks', 'service'];
/** These keys get no warning, because they mean something to Dockstore. */
const FOREIGN_KEYS = ['readMePath', 'latestTagAsDefault', 'filters', 'enableAutoDois', 'otherFiles'];

const text = z.string().trim().overwrite(storableText);
const listOf = <Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[] | undefined> =>
  optional(z.preprocess((value) => [value].flat(), z.array(item)));

const Sections = z.looseObject({ workflows: optional(z.array(z.unknown())) });
const AnyEntry = z.looseObject({ subclass: text.regex(SUBCLASSES, 'must be Galaxy, or CWL, WDL, NFL or SMK') });
const GalaxyEntry = z.object({
  name: optional(text),
  subclass: text,
  publish: optional(text.pipe(z.stringbool('must be true or false'))),
  primaryDescriptorPath: text.min(1, 'is required'),
  testParameterFiles: listOf(optional(text)),
  topic: optional(text),
  authors: z.unknown().optional(),
});
const Authors = listOf(
  z.object({ name: optional(text), email: optional(text), orcid: optional(text), identifier: optional(text) }),
);

export interface DockstoreEntry {
  name: string;
  /** The paths start from the package's root, and are spelled as its files are. */
  path: string;
  tests: string[];
  topic?: string;
  authors: Creator[];
  /** Returns the error for a descriptor that exists and could not be read as a workflow. */
  notAWorkflow: () => ContentError;
}

export interface DockstoreYml {
  /** The file's paths start from this folder, which is `.` for the package's root. */
  folder: string;
  entries: DockstoreEntry[];
  /** These are the descriptors and tests of the entries with `publish: false`. */
  withheld: string[];
  /** A problem costs an entry, or the whole file. An oddity costs no workflow. */
  problems: ContentError[];
  oddities: ContentError[];
}

export function isDockstoreYml(path: string): boolean {
  return /(^|\/)\.dockstore\.ya?ml$/i.test(path);
}

/** Reports whether the file has anything to say about Galaxy, or may have once it is mended. */
export function concernsGalaxy({ entries, withheld, problems }: DockstoreYml): boolean {
  return entries.length + withheld.length + problems.length > 0;
}

/** Reads the file, and finds what it names among `paths`, which are those of the package. */
export function readDockstoreYml(source: Source, paths: readonly string[]): DockstoreYml {
  const own = posix.dirname(source.path);
  const folder = posix.basename(own) === GITHUB_FOLDER ? posix.dirname(own) : own;
  const found: DockstoreYml = { folder, entries: [], withheld: [], problems: [], oddities: [] };
  // Windows and macOS find a file in any letter case, so a path that worked for its author works here.
  const fold = (path: string): string => path.normalize('NFC').toLowerCase();
  const byFolded = new Map(paths.map((path) => [fold(path), path]));
  const find = (written: string): string | undefined =>
    byFolded.get(fold(posix.join(folder, written.replaceAll('\\', '/').replace(/^\/+/, ''))));

  try {
    const file = parse(source);
    const { workflows, ...others } = file.require(Sections);
    if (!workflows && !OTHER_SECTIONS.some((section) => section in others)) {
      throw file.problem(['workflows'], 'is required');
    }
    const names = new Set<string>();
    for (const [index, value] of (workflows ?? []).entries()) {
      const within = ['workflows', index];
      const entry = readEntry(file, value, within, find, found);
      if (!entry) continue;
      const id = toWorkflowId(entry.name).toLowerCase();
      if (!names.has(id)) found.entries.push(entry);
      else {
        const message = `an earlier workflow is also called "${id}". Give each a \`name\` of its own`;
        found.problems.push(file.problem([...within, 'name'], message));
      }
      names.add(id);
    }
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    found.problems.push(error);
  }
  return found;
}

/** Refuses a repeated key, because a forgotten dash would otherwise merge two workflows into one. */
function parse({ path, text: given }: Source): ShapedFile {
  // Text that is copied from a web page has no-break spaces.
  const source = { path, text: given.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ') };
  const file = ShapedFile.yaml(source);
  // The library's own check for repeated keys takes quadratic time.
  const { root, lineAt } = parseYamlNodes(source);
  const repeated: number[] = [];
  visit(root as Node | null, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (isScalar(key) && seen.size === seen.add(key.value).size) repeated.push(key.range?.[0] ?? 0);
      }
    },
  });
  if (repeated[0] === undefined) return file;
  const place = { path, line: lineAt(repeated[0]) };
  throw new ContentError('invalid-content', place, 'This key is given twice. Start each workflow with a dash.');
}

/** Returns the entry if it is a Galaxy workflow to publish. All else that it shows goes into `found`. */
function readEntry(
  file: ShapedFile,
  value: unknown,
  within: Keys,
  find: (written: string) => string | undefined,
  { problems, oddities, withheld }: DockstoreYml,
): DockstoreEntry | undefined {
  function checked<Schema extends z.ZodType>(schema: Schema): z.output<Schema> | undefined {
    const result = file.check(schema, value, within);
    problems.push(...result.problems);
    return result.data;
  }
  const given = checked(AnyEntry);
  const entry = given && GALAXY.test(given.subclass) ? checked(GalaxyEntry) : undefined;
  if (!given || !entry) return undefined;

  const { name = MAIN_WORKFLOW, primaryDescriptorPath: descriptor, testParameterFiles = [] } = entry;
  const about = (keys: Keys, message: string): ContentError => file.problem([...within, ...keys], message);
  const lacking = (written: string): string => `"${written}", of the workflow "${name}", is not among the files`;
  const path = find(descriptor);
  const tests = testParameterFiles.flatMap((written) => (written && find(written)) ?? []);
  if (entry.publish === false) {
    withheld.push(path ?? descriptor, ...tests);
    return undefined;
  }
  if (path === undefined) {
    problems.push(about(['primaryDescriptorPath'], lacking(descriptor)));
    return undefined;
  }

  for (const [place, written] of testParameterFiles.entries()) {
    if (written && !find(written)) oddities.push(about(['testParameterFiles', place], lacking(written)));
  }
  for (const key of Object.keys(given)) {
    if (!Object.hasOwn(GalaxyEntry.shape, key) && !FOREIGN_KEYS.includes(key)) {
      oddities.push(about([key], 'this key is not known'));
    }
  }
  const authors = file.check(Authors, entry.authors ?? null, [...within, 'authors']);
  oddities.push(...authors.problems);
  return {
    name,
    path,
    tests,
    topic: entry.topic,
    authors: (authors.data ?? []).map(({ orcid, ...author }) => {
      const fields: Partial<Record<string, string>> = { ...author, identifier: asOrcid(orcid) ?? author.identifier };
      return readCreator('person', (field) => fields[field] ?? null);
    }),
    notAWorkflow: () =>
      about(
        ['primaryDescriptorPath'],
        `"${descriptor}", of the workflow "${name}", is not a Galaxy workflow in a .ga, .gxwf.json or YAML file`,
      ),
  };
}
