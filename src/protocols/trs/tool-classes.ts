import { GALAXY_TYPES, type InstallableType } from '../../formats/names.js';
import type { ToolClass } from './trs.schemas.js';

// Galaxy searches for the class `Workflow`, and must find no tool XML under it.
const CLASSES: Record<InstallableType, [name: string, description: string]> = {
  tool: ['Galaxy Tool', 'One or more tools, each described by an XML file'],
  data_manager: ['Galaxy Data Manager', 'Tools that fetch or build reference data'],
  suite: ['Galaxy Suite', 'A set of other entries, each at a pinned version'],
  package: ['Galaxy Package', 'A legacy recipe for software that tools depend on'],
  visualization: ['Galaxy Visualization', 'A plugin that displays datasets'],
  interactive_environment: ['Galaxy Interactive Environment', 'A plugin that runs an application in a container'],
  datatype: ['Galaxy Datatype', 'Definitions of file formats'],
  workflow: ['Workflow', 'A Galaxy workflow, in the native format or in format 2'],
  app: ['AiiDAlab App', 'Notebooks that AiiDAlab installs'],
  external: ['External Software', 'A link to software that is hosted elsewhere'],
};

export function classOf(type: InstallableType): ToolClass {
  const [name, description] = CLASSES[type];
  return { id: type, name, description };
}

export const TOOL_CLASSES = GALAXY_TYPES.map(classOf);
