/** These shapes hold all that is read from a revision's files. */
import { z } from 'zod';
import { App } from '../aiidalab/app.js';
import type { Description } from '../description.js';
import { type GalaxyContents, GalaxyDeclarations } from '../galaxy/contents.js';
import type { WorkflowNeed } from '../galaxy/workflow-needs.js';

export const Declarations = GalaxyDeclarations.extend({ app: App.optional().describe('Only for an AiiDAlab app') });

export type Declarations = z.infer<typeof Declarations>;

export interface Contents extends GalaxyContents {
  declarations: Declarations;
  description: Description;
  citationLicense?: string;
  workflowNeeds?: WorkflowNeed[];
}
