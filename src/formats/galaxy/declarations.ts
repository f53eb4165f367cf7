/** These functions read the small XML files that declare something other than a tool. */
import { posix } from 'node:path';
import { attribute, attributeOrChild, child, children, type XmlElement } from '../xml/element.js';
import type { DataManager, GalaxyDeclarations, Plugin, Tool } from './contents.js';
import type { Findings } from './findings.js';
import { distinct } from './tool-details.js';

/** Galaxy puts this version in the GUID of a data manager that names none. */
const DEFAULT_DATA_MANAGER_VERSION = '0.0.1';

export function readDataManagers(root: XmlElement, tools: readonly Tool[], findings: Findings): DataManager[] {
  const toolPaths = new Set(tools.map(({ summary }) => summary.path));
  const folder = posix.join(posix.dirname(root.path), attribute(root, 'tool_path') ?? '');
  return children(root, 'data_manager').flatMap((manager) => {
    const id = attribute(manager, 'id');
    const toolFile = attribute(manager, 'tool_file');
    if (id === null || toolFile === null) {
      findings.warn('invalid-tool', manager, 'Galaxy loads a <data_manager> only with both `id` and `tool_file`.');
      return [];
    }
    const toolPath = posix.join(folder, toolFile);
    if (!toolPaths.has(toolPath)) {
      findings.warn(
        'invalid-tool',
        manager,
        `Galaxy does not load the data manager "${id}", because "${toolFile}" is not a tool here.`,
      );
      return [];
    }
    const unnamed = children(manager, 'data_table').find((table) => !table.attributes.has('name'));
    if (unnamed) {
      findings.warn(
        'invalid-tool',
        unnamed,
        `Galaxy does not load the data manager "${id}", because a <data_table> has no name.`,
      );
      return [];
    }
    return {
      id,
      name: attribute(manager, 'name') ?? id,
      version: attribute(manager, 'version') ?? DEFAULT_DATA_MANAGER_VERSION,
      toolPath,
      dataTables: distinct(children(manager, 'data_table').map((table) => attribute(table, 'name'))),
    };
  });
}

/** Reads a plugin. A newer visualization has no version of its own, and gets that of the npm package with its code. */
export function readPlugin(root: XmlElement, kind: Plugin['kind']): Plugin {
  const code = children(child(root, 'requirements'), 'requirement').find((item) => attribute(item, 'type') === 'npm');
  return {
    kind,
    name: attribute(root, 'name') ?? posix.parse(root.path).name,
    version: attribute(root, 'version') ?? attribute(code, 'version'),
    description: attributeOrChild(root, 'description'),
    path: root.path,
  };
}

export function readDatatypes(root: XmlElement, findings: Findings): GalaxyDeclarations['datatypes'] {
  return children(child(root, 'registration'), 'datatype').flatMap((datatype) => {
    const extension = attribute(datatype, 'extension');
    if (extension !== null) return { extension, type: attribute(datatype, 'type') };
    findings.warn('unreadable-file', datatype, 'A <datatype> has no `extension`.');
    return [];
  });
}
