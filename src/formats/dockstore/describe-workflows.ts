/** `.dockstore.yml` says little about an installable, so its record starts from what the workflows say. */
import type { GalaxyDeclarations } from '../galaxy/contents.js';

type Workflows = GalaxyDeclarations['workflows'];

const MAX_LICENSE_LENGTH = 200;

/** Returns the licence of declared workflows, if they all have the same. */
export function licenseOfWorkflows(workflows: Workflows): { license?: string } {
  const [license, ...others] = new Set(
    workflows.map((each) => (each.declaredName === undefined ? null : each.license)),
  );
  return license && others.length === 0 && license.length <= MAX_LICENSE_LENGTH ? { license } : {};
}

/** Returns what a lone workflow says of itself, or the names of several. */
export function synopsisOfWorkflows(workflows: Workflows): string {
  return (workflows.length === 1 && workflows[0]?.description) || workflows.map(({ name }) => name).join('; ');
}
