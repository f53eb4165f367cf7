/** These functions tell where Galaxy imports a revision's workflows from. */
import type { Addresses } from '../protocols/exports/exports.schemas.js';
import type { RevisionView } from '../registry/revisions/revisions.schemas.js';
import { type Client, revisionRoute } from './client.js';
import { listing } from './output.js';

export type WorkflowAddresses = Addresses['workflows'];

/** Returns undefined if TRS serves no workflow of the revision, or if the shed is too old to say. */
export async function lookUpWorkflowAddresses(
  client: Client,
  revision: RevisionView,
): Promise<WorkflowAddresses | undefined> {
  if (!revision.public || revision.quarantined || revision.workflows.length === 0) return undefined;
  return (await client.get<Partial<Addresses>>(`${revisionRoute(revision)}/addresses`)).workflows;
}

export function describeWorkflowAddresses(addresses: WorkflowAddresses = []): string[] {
  const rows = addresses.map(({ name, url }) => [name, url]);
  return rows.length === 0 ? [] : listing(['workflow', 'TRS URL'], rows, '');
}
