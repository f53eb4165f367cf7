import { ShedError } from '../errors/shed-error.js';

interface EnvironmentFile {
  name: string;
  format: string;
  content: string;
}

/** Returns the file of a format. Several conda files become one YAML document each, unless `part` picks one. */
export function chooseFile(
  files: readonly EnvironmentFile[],
  format: string,
  part: number | undefined,
): Omit<EnvironmentFile, 'format'> {
  const parts = files.filter((file) => file.format === format);
  const chosen = parts[(part ?? 1) - 1];
  if (!chosen) throw new ShedError('invalid-request', `There is no part ${part ?? 1}: the last is ${parts.length}.`);
  if (part !== undefined || parts.length === 1) return chosen;
  return { name: 'environments.yml', content: parts.map(({ content }) => content).join('---\n') };
}
