import { z } from 'zod';

export const RepositoryQuery = z.object({ name: z.string(), owner: z.string() });
export const ChangesetQuery = RepositoryQuery.extend({ changeset_revision: z.string().trim() });
export const PreviousQuery = ChangesetQuery.extend({ from_tip: z.stringbool().default(false) });
export const UpdatesQuery = ChangesetQuery.extend({ hexlify: z.stringbool().default(true) });
export const OrderedQuery = RepositoryQuery.partial().extend({ tsr_id: z.string().optional() });
export const RequiredForm = z.object({ encoded_str: z.string().default('') });

export type RepositoryQuery = z.infer<typeof RepositoryQuery>;
export type ChangesetQuery = z.infer<typeof ChangesetQuery>;
export type PreviousQuery = z.infer<typeof PreviousQuery>;
export type UpdatesQuery = z.infer<typeof UpdatesQuery>;
export type OrderedQuery = z.infer<typeof OrderedQuery>;
