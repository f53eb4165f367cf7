import { z } from 'zod';

export const changed = z
  .array(z.string())
  .optional()
  .describe('In the reply to an edit: the fields that it changed, as `layer.field`. Empty if all were so already');
