import { CheckedLog, type LogRemote } from '../../src/formats/tlog/checked-log.js';
import type { LogView } from '../../src/formats/tlog/checkpoint.js';
import { readEntry } from '../../src/formats/tlog/entries.js';
import { formatName } from '../../src/formats/names.js';
import { importBuilt } from './built.js';
import type { Client } from './client.js';
import type { TestShed } from './shed.js';

/** Brings the log to that size with declared losses, which cost far less than publishes. */
export async function fillLog(shed: TestShed, size: number) {
  const { append, takeTurnAtLog } = await importBuilt('feeds/log/stored-log');
  const { size: first } = await shed.admin.read('/log');
  const entries = Array.from({ length: size - first }, (_, place) => {
    return { revisionId: null, entry: { kind: 'lost', owner: 'filler', name: 'filler', version: `${first + place}` } };
  });
  await shed.db.transaction(async (tx) => {
    await takeTurnAtLog(tx);
    await append(tx, entries);
  });
}

export function remoteOf({ url, token }: Pick<Client, 'url' | 'token'>): LogRemote {
  const headers = token ? { authorization: `Bearer ${token}` } : undefined;
  return {
    url,
    async read(path) {
      const reply = await fetch(url + path, { headers });
      return reply.ok ? Buffer.from(await reply.arrayBuffer()) : undefined;
    },
  };
}

/** Verifies the whole log, and that it extends each view. Returns `owner/name@version` for each revision's entry. */
export async function loggedRevisions(client: Pick<Client, 'url' | 'token'>, views: LogView[] = []) {
  const log = await CheckedLog.open(remoteOf(client), () => views.map((view) => ({ ...view, source: 'the test' })));
  const labels: string[] = [];
  for await (const text of log!.texts()) {
    const entry = readEntry(text)!;
    if (entry.kind === 'revision') labels.push(formatName(entry));
  }
  return labels;
}
