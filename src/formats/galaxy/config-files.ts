import { ContentError } from '../xml/content-error.js';
import { attribute, descendants, type XmlElement } from '../xml/element.js';
import type { GalaxyContents } from './contents.js';
import { readDataManagers, readDatatypes } from './declarations.js';
import { readPackages, readReferences } from './dependency-xml.js';
import type { Findings } from './findings.js';
import type { ShippedData } from './shipped-data.js';

/** Galaxy knows a config file by its name, in any folder. */
export interface ConfigFile {
  name: string;
  root: string;
  ifUnreadable: 'warn' | 'refuse';
  read: (root: XmlElement, contents: GalaxyContents, findings: Findings, data: ShippedData) => void;
}

/** References are limited because each is looked up at publishing. The largest real suite has about 150. */
const MAX_REFERENCES = 5000;

export const CONFIG_FILES: readonly ConfigFile[] = [
  {
    name: 'repository_dependencies.xml',
    root: 'repositories',
    ifUnreadable: 'refuse',
    read(root, contents, findings) {
      addReferences(root, false, contents, findings);
      contents.dependencyDescription ??= attribute(root, 'description');
    },
  },
  {
    name: 'tool_dependencies.xml',
    root: 'tool_dependency',
    ifUnreadable: 'warn',
    read(root, contents, findings) {
      addReferences(root, true, contents, findings);
      for (const provided of readPackages(root)) contents.declarations.packages.push(provided);
    },
  },
  {
    name: 'data_manager_conf.xml',
    root: 'data_managers',
    ifUnreadable: 'refuse',
    read(root, { tools, declarations }, findings, data) {
      for (const table of descendants(root, 'data_table')) data.checkManagedTable(table);
      for (const manager of readDataManagers(root, tools, findings)) declarations.dataManagers.push(manager);
    },
  },
  {
    name: 'datatypes_conf.xml',
    root: 'datatypes',
    ifUnreadable: 'warn',
    read(root, { declarations }, findings) {
      for (const datatype of readDatatypes(root, findings)) declarations.datatypes.push(datatype);
    },
  },
];

function addReferences(root: XmlElement, legacy: boolean, { references }: GalaxyContents, findings: Findings): void {
  const added = readReferences(root, legacy, findings);
  if (references.length + added.length > MAX_REFERENCES) {
    throw new ContentError('archive-too-large', root, `The files name more than ${MAX_REFERENCES} repositories.`);
  }
  references.push(...added);
}
