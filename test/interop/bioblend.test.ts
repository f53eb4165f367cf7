// The same calls go to the real Tool Shed and to ours, and the answers are compared field by field.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { tempFolder } from '../support/folders.js';
import { dependencies, type Files, tarball, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { clients } from './support/python.js';
import { useRealToolShed } from './support/tool-shed-server.js';

const shed = useShed();
const toolShed = useRealToolShed();

function archive(files: Files) {
  const path = join(tempFolder(), 'upload.tar.gz');
  writeFileSync(path, tarball(files));
  return path;
}

const TESTS = '<tests><test><param name="input" value="in.txt"/><output name="output" file="out.txt"/></test></tests>';
const gauge = (version: string) => ({
  'gauge.xml': toolXml('gauge', version, { description: 'measures rain' }).replace('<help>', `${TESTS}<help>`),
  'test-data/in.txt': 'in',
  'test-data/out.txt': 'out',
});
const manager = {
  'fetch.xml': toolXml('fetch', '1.0').replace('<tool ', '<tool tool_type="manage_data" '),
  'data_manager_conf.xml': '<data_managers><data_manager id="fetch" tool_file="fetch.xml"/></data_managers>',
  ...dependencies('ada/gauge'),
};
const repositories = [
  ['gauge', 'unrestricted', [archive(gauge('1.0')), archive(gauge('2.0'))]],
  ['fetcher', 'unrestricted', [archive(manager)]],
  ['suite_rain', 'repository_suite_definition', [archive(dependencies('ada/fetcher'))]],
];

let ours, theirs;
beforeAll(async () => {
  const tour = ({ url, adminToken }: typeof toolShed) =>
    clients.drive('bioblend_tour', { url, adminToken, repositories });
  [ours, theirs] = await Promise.all([tour(shed), tour(toolShed)]);
}, 600_000);

/** Fields whose values cannot be equal on two sheds. Their types must be. */
const OWN_VALUES = /^(id|user_id|repository_id|create_time|update_time|full_last_updated|score)$/;

/** Where the answers differ on purpose. docs/reference/toolshed-api.md gives the reasons. */
const DIFFERENCES = [
  // Answered here, and refused there
  /^get_categories deleted$/,
  /^show_repository_revision$/,
  // Added here
  /^create_repository \w+\.(long_description|warnings)$/,
  /^update_repository \S+\.(message|version|changeset_revision|warnings)$/,
  /^update_repository_metadata\.warnings$/,
  // Left blank there, or a placeholder, or a path of its server
  /\.(hostname|url|last_updated?|tool_config)$/,
  /(fetcher@0.*|repository_dependencies\.0)\.missing_test_components$/,
  /^get_changeset_revision_and_ctx_rev gauge@.\.encoded\.includes_tools_for_display_in_tool_panel$/,
  /^metadata .*(fetcher@0|repository_dependencies\.0)\.repository_dependencies$/,
  // Told another way here
  /\.tests\.0\.(inputs|outputs|required_files\.1)$/,
  /(^get_repository_dependencies .*|\.5)\.description$/,
];

function differences(left, right, path: string[] = []): string[] {
  const kind = (value) => (Array.isArray(value) ? `list of ${value.length}` : value === null ? 'null' : typeof value);
  const isRefusal = (value) => value?.status !== undefined;
  if (kind(left) !== kind(right) || isRefusal(left) !== isRefusal(right)) return [path.join('.')];
  if (typeof left !== 'object' || left === null) {
    const isToolId = path.at(-1) === 'id' && path.some((key) => /^(tool|tools|valid_tools)$/.test(key));
    return left === right || (OWN_VALUES.test(path.at(-1)!) && !isToolId) ? [] : [path.join('.')];
  }
  return Object.keys({ ...left, ...right }).flatMap((key) => differences(left[key], right[key], [...path, key]));
}

test('every method of BioBlend is called, and works wherever the Tool Shed answers it', () => {
  const refused = ({ answers }) => Object.keys(answers).filter((name) => answers[name].status !== undefined);
  expect(ours.uncalled).toEqual([]);
  expect(refused(ours)).toEqual([
    'update_repository unchanged',
    'repository_revisions',
    'get_ordered_installable_revisions unknown',
  ]);
  expect(refused(theirs)).toEqual(expect.arrayContaining(refused(ours)));
});

test("the answers equal the Tool Shed's, but for the known differences", () => {
  const found = differences(ours.answers, theirs.answers);
  expect(found.filter((path) => !DIFFERENCES.some((known) => known.test(path)))).toEqual([]);
  expect(DIFFERENCES.filter((known) => !found.some((path) => known.test(path)))).toEqual([]);
});
