import { differences } from './differences.js';

/** The places where a later release may answer otherwise. One that corrects a wrong result adds its own, and says why. */
const MAY_DIFFER = [
  // These give the version of the software.
  /\/(about|api\/version|service-info)\.json\.version(_major)?:/,
  // Tags with equal counts come in the order of the database's collation, which a backup does not carry.
  /\/facets\.json\.tags\[\d+]\.value:/,
  // These gave the installable's licence as the revision's. They now say whose it is, in a property or a comment.
  /\/(sort|suite_all|suite_sequences)\/revisions\/[^/]+\/sbom\.json\.(serialNumber|(metadata\.component|components\[1])\.properties):/,
  /\/(sort\/revisions\/(1\.1|3\.0)|suite_sequences\/revisions\/1)\/citation\?format=cff\.sha256:/,
  /^shed sbom lab\/suite_all\.(serialNumber|components\[1]\.properties):/,
  // The release passed over a pin that is reported as broken, and those that need a broken or yanked one.
  /^shed (outdated\.items: 1 items became 4|suite outdated lab\/suite_all: 1 items became 3)$/,
  // A tool list now has a comment on an item that is reported as broken.
  /\/lists\/[12]\/tool-list[^.]*\.sha256:/,
];

export function forbiddenDifferences(released: unknown, current: unknown) {
  return differences(released, current).filter((line) => !MAY_DIFFER.some((pattern) => pattern.test(line)));
}
