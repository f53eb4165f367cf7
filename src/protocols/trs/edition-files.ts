/** TRS gives each file of an edition a type. */
import { posix } from 'node:path';
import type { EntityManager } from 'typeorm';
import { stemOf } from '../../formats/dockstore/workflow-ids.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';
import type { Pace } from '../../platform/http/pace.js';
import { loadFileIndex } from '../../registry/revisions/file-index.js';
import { labelOf } from '../../registry/revisions/find-revision.js';
import { CONTAINERFILE, type Edition, type Workflow } from './editions.js';
import { leadPathOf } from './lead-workflow.js';
import type { ToolFile } from './trs.schemas.js';

/** Planemo names a workflow's tests and their jobs in this way. */
const TEST_DEFINITION = /[-_](tests?|job)\.(ya?ml|json)$/i;
const TEST_DATA = /(^|\/)test[-_]data\//i;

export interface TypedFile extends IndexedFile {
  type: ToolFile['file_type'];
  /** A test's definition is given with its content, and its data only by URL. */
  definesTest: boolean;
}

export async function filesOf(db: EntityManager, pace: Pace, edition: Edition): Promise<TypedFile[]> {
  const files = await loadFileIndex(db, pace, edition.revision.id);
  const { workflow, revision } = edition;
  const { workflows } = revision.declarations;
  const lead = workflow?.path ?? (hasLead(edition) ? await leadPathOf(db, pace, revision) : undefined);
  const otherXml = files.map(({ path }) => path).filter((path) => /\.xml$/i.test(path) && !TEST_DATA.test(path));
  const [primary, ...secondary] = workflow ? [lead] : [...descriptorsOf(edition, lead), ...otherXml];
  const isSecondary = new Set(secondary);
  const subject = workflow ?? workflows.find(({ path, declaredName }) => path === lead && declaredName !== undefined);
  const [isOwnTest, isAnyTest] = [testsOf(subject ? [subject] : workflows), testsOf(workflows)];
  const definesTest = (path: string): boolean => isOwnTest(path) || (TEST_DEFINITION.test(path) && !isAnyTest(path));
  const typeOf = (path: string): TypedFile['type'] => {
    if (path === primary) return 'PRIMARY_DESCRIPTOR';
    if (isSecondary.has(path)) return 'SECONDARY_DESCRIPTOR';
    if (CONTAINERFILE.test(path)) return 'CONTAINERFILE';
    return TEST_DATA.test(path) || definesTest(path) ? 'TEST_FILE' : 'OTHER';
  };
  return pace.map(files, (file) =>
    Object.assign(file, { type: typeOf(file.path), definesTest: definesTest(file.path) }),
  );
}

/** Returns a test for whether a file is a test of one of the workflows: declared as such, or named after it. */
function testsOf(workflows: readonly Workflow[]): (path: string) => boolean {
  const declared = new Set(workflows.flatMap(({ tests = [] }) => tests));
  const stems = new Set(workflows.map(({ path }) => stemOf(path)));
  return (path) => declared.has(path) || (TEST_DEFINITION.test(path) && stems.has(path.replace(TEST_DEFINITION, '')));
}

/** Returns the file at `path`, from the archive's root or else from the primary descriptor, which is the default. */
export function pickFile({ revision }: Edition, files: readonly TypedFile[], path?: string): TypedFile {
  const at = (wanted: string): TypedFile | undefined => files.find((file) => file.path === wanted);
  const primary = files.find(({ type }) => type === 'PRIMARY_DESCRIPTOR');
  const file = path === undefined ? primary : (at(path) ?? at(posix.join(posix.dirname(primary?.path ?? ''), path)));
  if (file) return file;
  throw new ShedError(
    'not-found',
    `${labelOf(revision)} has no ${path === undefined ? 'descriptor' : `file "${path}"`}.`,
  );
}

function hasLead({ revision, toolId }: Edition): boolean {
  return revision.installable.type === 'workflow' && toolId === undefined;
}

/** Returns the paths of the known descriptors, the most fitting first. */
function descriptorsOf(edition: Edition, lead?: string): string[] {
  const { tools, revision } = edition;
  const { installable, declarations } = revision;
  const namesakes = hasLead(edition) ? [] : tools.filter(({ id }) => id.toLowerCase() === installable.name);
  const depthOf = ({ path }: { path: string }): number => path.split('/').length;
  const workflows = declarations.workflows.toSorted((left, right) => depthOf(left) - depthOf(right));
  const paths = [...namesakes, ...tools, ...workflows, ...declarations.plugins].map(({ path }) => path);
  return lead === undefined ? paths : [lead, ...paths];
}
