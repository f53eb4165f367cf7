/** A `.dockstore.yml` says which of the workflow files in and below its folder are the revision's workflows. */
import { withoutUndefined } from '../fields.js';
import { comparePaths, type IndexedFile, isTestData } from '../files.js';
import type { GalaxyDeclarations } from '../galaxy/contents.js';
import type { SourceFiles } from '../galaxy/source-files.js';
import { MAX_DESCRIPTION_LENGTH } from '../galaxy/workflow.js';
import { clipped } from '../text.js';
import type { ContentError } from '../xml/content-error.js';
import {
  concernsGalaxy,
  type DockstoreEntry,
  isDockstoreYml,
  MAX_DOCKSTORE_BYTES,
  readDockstoreYml,
} from './dockstore-yml.js';

type Workflow = GalaxyDeclarations['workflows'][number];

const MAX_FILES = 200;

/** Returns the declared workflows in their order, and then those of `found` that no file speaks for. It only warns. */
export async function declaredWorkflows(
  found: readonly Workflow[],
  index: readonly IndexedFile[],
  files: SourceFiles,
): Promise<Workflow[]> {
  const warn = ({ place, message }: Pick<ContentError, 'place' | 'message'>): void =>
    files.findings.warn('odd-dockstore-yml', place, message);
  const byPath = new Map(found.map((workflow) => [workflow.path, workflow]));
  const declared: Workflow[] = [];
  const settled = new Set<string>();
  const governed: { path: string; folder: string }[] = [];

  const paths = index.map(({ path }) => path).sort(comparePaths);
  const described = paths
    .filter((path) => isDockstoreYml(path) && !isTestData(path))
    .sort((left, right) => left.split('/').length - right.split('/').length);
  for (const path of described.slice(MAX_FILES)) {
    warn({ place: { path }, message: `Only ${MAX_FILES} such files are read. Publish their folders one by one.` });
  }
  for (const path of described.slice(0, MAX_FILES)) {
    const source = await files.text(path);
    if (source.text.length > MAX_DOCKSTORE_BYTES) {
      warn({ place: { path }, message: `At most ${MAX_DOCKSTORE_BYTES} bytes are read, and the file has more.` });
      continue;
    }
    files.willParse(source);
    const file = readDockstoreYml(source, paths);
    // A file further up has the first word on a workflow.
    for (const entry of file.entries.filter(({ path: named }) => !settled.has(named))) {
      const workflow = byPath.get(entry.path);
      if (workflow) declared.push(withEntry(workflow, entry));
      else file.problems.push(entry.notAWorkflow());
      settled.add(entry.path);
    }
    for (const withheld of file.withheld) settled.add(withheld);
    [...file.problems, ...file.oddities].forEach(warn);
    // A faulty file may have meant any workflow, so it hides none.
    if (concernsGalaxy(file) && file.problems.length === 0) governed.unshift({ path, folder: file.folder });
  }

  const others = found.filter(({ path }) => {
    if (settled.has(path)) return false;
    const governor = governed.find(({ folder }) => folder === '.' || path.startsWith(`${folder}/`));
    const message = `${path} is not declared, so it gets no TRS id. Add an entry, with \`publish: false\` if it needs none.`;
    if (governor) warn({ place: governor, message });
    return !governor;
  });
  return [...declared, ...others];
}

function withEntry(workflow: Workflow, { name, tests, topic, authors }: DockstoreEntry): Workflow {
  return {
    ...workflow,
    ...withoutUndefined({ description: topic && clipped(topic, MAX_DESCRIPTION_LENGTH) }),
    creators: workflow.creators.length > 0 ? workflow.creators : authors,
    declaredName: name,
    tests,
  };
}
