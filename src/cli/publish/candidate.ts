import type { Finding } from '../../formats/errors/shed-error.js';
import type { Failure } from '../failures.js';
import type { WorkflowAddresses } from '../workflow-addresses.js';

/** These fields say what a row of the report is about. Owner and name are null only if they could not be read. */
export interface Labelled {
  directory: string;
  owner: string | null;
  name: string | null;
}

export interface Row extends Labelled {
  version: string | null;
  status: 'published' | 'unchanged' | 'refused';
  sha256?: string;
  public?: boolean;
  signed?: boolean;
  workflows?: WorkflowAddresses;
  warnings: readonly Finding<string>[];
}

/** An outcome has a failure if the package was refused, or if a step after the upload failed. */
export type Outcome = Row & Partial<Failure>;

export function refusal(
  { directory, owner, name }: Labelled,
  failure: Failure,
  warnings: Row['warnings'] = [],
): Outcome {
  return { directory, owner, name, version: null, status: 'refused', ...failure, warnings };
}

export function labelOf({ directory, owner, name }: Labelled): string {
  return owner !== null && name !== null ? `${owner}/${name}` : directory;
}
