import { z } from 'zod';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import { InstallableRef, RevisionRef } from '../../platform/http/fields.js';

export const DependentView = RevisionRef.extend({
  type: z.enum(INSTALLABLE_TYPES),
  kind: z.enum(['member', 'dependency']),
  pinnedVersion: z.string(),
  current: z.boolean().describe("This is the dependent's latest revision; if not, only older ones pin it"),
}).meta({ id: 'Dependent' });

export const SharedToolIds = InstallableRef.extend({ toolIds: z.array(z.string()) }).meta({ id: 'SharedToolIds' });

export type DependentView = z.infer<typeof DependentView>;
export type SharedToolIds = z.infer<typeof SharedToolIds>;
