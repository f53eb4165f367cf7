import { z } from 'zod';
import { anyInstallableName, anyOwnerName, newVersion, versionSelector } from '../../platform/http/fields.js';
import { failOn, message, PinRequests, previewed } from '../publishing/publish.schemas.js';

const common = {
  version: newVersion.optional().describe('By default it counts on from the highest'),
  message,
  basedOn: newVersion
    .optional()
    .describe("The version that the change was made from. It is refused unless that is still the suite's latest"),
  public: z.boolean().default(true),
  ...previewed,
  failOn,
};

export const NewSuiteRevision = z.strictObject({
  ...common,
  members: PinRequests.min(1, 'needs at least one member').describe('One without a version is pinned to its latest'),
  from: versionSelector
    .nullish()
    .describe(
      'The revision whose other files, description and attributes are kept. By default the latest; null for none',
    ),
});

export const SuiteRefresh = z.strictObject({
  ...common,
  from: versionSelector.default('latest').describe('The suite revision to start from'),
  only: z
    .array(z.strictObject({ owner: anyOwnerName, name: anyInstallableName }))
    .optional()
    .describe('The members to move; by default all that are outdated'),
});

export type NewSuiteRevision = z.infer<typeof NewSuiteRevision>;
export type SuiteRefresh = z.infer<typeof SuiteRefresh>;
