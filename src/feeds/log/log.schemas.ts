import { z } from 'zod';
import { pinText } from '../../platform/http/fields.js';

const MAX_PINS = 1000;

const key = z.string().describe("The log's public key, as `NAME+ID+BASE64`");
const checkpoint = z.string().describe('The newest checkpoint, as at `/tlog/checkpoint`');

export const LogStatus = z
  .object({
    key,
    checkpoint,
    size: z.int().describe('How many entries the log has'),
    announcements: z.int().describe('How many of them tell of a restart or a loss'),
  })
  .meta({ id: 'LogStatus' });

export const EntryView = z
  .object({ index: z.int().describe('Its place in the log, from 0'), text: z.string() })
  .meta({ id: 'LogEntry' });

export const ProvenEntry = EntryView.extend({
  key,
  checkpoint,
  proof: z.array(z.string()).describe("The hashes that lead from the entry to the checkpoint's root, in base64"),
}).meta({ id: 'ProvenLogEntry' });

export const EntryQuery = z.object({
  pin: z
    .preprocess((given) => (typeof given === 'string' ? [given] : given), z.array(pinText).max(MAX_PINS))
    .describe('`OWNER/NAME@VERSION`, where a changeset id will do as the version. Repeat it for more revisions'),
});

export const FoundEntries = z
  .object({
    items: z.array(EntryView.nullable()).describe('One for each pin, in that order; null if it is not public'),
  })
  .meta({ id: 'FoundLogEntries' });

export type LogStatus = z.infer<typeof LogStatus>;
export type EntryView = z.infer<typeof EntryView>;
export type ProvenEntry = z.infer<typeof ProvenEntry>;
export type EntryQuery = z.infer<typeof EntryQuery>;
export type FoundEntries = z.infer<typeof FoundEntries>;
