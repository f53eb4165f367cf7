import { fileInMemory, type PackableFile } from '../archive/pack.js';
import { ShedError } from '../errors/shed-error.js';
import { formatName, type InstallableName } from '../names.js';
import { suiteXml } from './dependency-xml.js';

/** The file holds names alone, in one order, so that equal pins are equal content however they were asked for. */
export function suiteFile({ owner, name }: InstallableName, members: readonly InstallableName[]): PackableFile {
  const label = formatName({ owner, name });
  const names = new Map(members.map(({ owner, name }) => [formatName({ owner, name }), { owner, name }]));
  if (names.has(label)) throw new ShedError('conflicting-members', `${label} cannot be its own member.`);
  const sorted = [...names].sort(([left], [right]) => (left < right ? -1 : 1)).map(([, member]) => member);
  return fileInMemory('repository_dependencies.xml', suiteXml(label, sorted));
}
