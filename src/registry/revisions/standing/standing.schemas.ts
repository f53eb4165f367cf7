import { z } from 'zod';
import { PIN_STATES } from '../../../formats/pin-states.js';
import { InstallableRef, RevisionRef } from '../../../platform/http/fields.js';

export const Remark = z
  .object({
    state: z
      .enum([...PIN_STATES, 'private', 'latest'])
      .exclude(['missing'])
      .describe('It is `blocked` if it needs a quarantined revision, and `affected` if it needs one in another state'),
    label: z.string().describe('A word or two for people'),
    message: z.string().describe('What there is to add to the label, if anything'),
    cause: RevisionRef.nullable().describe('The member or dependency, at any depth, that blocks or affects it'),
  })
  .meta({ id: 'Remark' });

export const Standing = z
  .object({
    remarks: z.array(Remark).describe('The worst comes first. `latest` is told only if there is nothing else to tell'),
    installs: z.boolean().describe('Neither it nor anything that it needs is quarantined'),
    moveTo: InstallableRef.extend({ version: z.string().nullable(), changeset: z.string().nullable() })
      .nullable()
      .describe('What to use instead. It installs and is not yanked, or has no version because it is hosted elsewhere'),
  })
  .meta({ id: 'Standing' });

export type Remark = z.infer<typeof Remark>;
export type Standing = z.infer<typeof Standing>;
