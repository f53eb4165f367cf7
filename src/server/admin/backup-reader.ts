import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { z } from 'zod';
import { MIGRATIONS } from '../../../migrations/index.js';
import { ByteReader } from '../../formats/archive/byte-reader.js';
import { detectCompression } from '../../formats/archive/compression.js';
import { OtherFormat } from '../../formats/archive/other-formats.js';
import { tarEntries, type TarEntry } from '../../formats/archive/tar-entries.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256InName } from '../../platform/blobs/blob-store.js';
import * as format from './backup-format.js';

const MAX_JSON_BYTES = 64 * 1024 * 1024;

export type BackupPart =
  | { kind: 'rows'; table: string; body: AsyncIterable<Buffer> }
  | { kind: 'blob'; sha256: string; body: AsyncIterable<Buffer> }
  | { kind: 'end'; lost: string[] };

/** Reads the head, and refuses what this release cannot restore. `parts` ends well only if the backup is whole. */
export async function openBackup(file: string): Promise<{ head: format.BackupHead; parts: AsyncIterable<BackupPart> }> {
  const entries = entriesOf(file);
  const first = await entries.next();
  if (first.done || first.value.path !== format.HEAD_PATH) throw invalidBackup(`${file} is not a backup of a shed.`);
  const bytes = await smallFile(first.value);
  const version = parse(format.BackupHead.pick({ format: true }), bytes).format;
  const head = version > format.BACKUP_FORMAT ? undefined : parse(format.BackupHead, bytes);
  if (!head?.migrations.every((applied) => MIGRATIONS.some(({ name }) => name === applied))) {
    const which = head ? head.release : `backup format ${version}`;
    throw invalidBackup(
      `${file} is from a newer Galaxy Shed (${which}). Restore it with that release, or a later one.`,
    );
  }
  return { head, parts: partsOf(entries, bytes) };
}

/** Reports whether the file starts as a backup does, even if it is not whole. */
export async function looksLikeBackup(file: string): Promise<boolean> {
  const entries = entriesOf(file);
  try {
    const first = await entries.next();
    return !first.done && first.value.path === format.HEAD_PATH;
  } catch (error) {
    if (error instanceof ShedError) return false;
    throw error;
  } finally {
    await entries.return(undefined);
  }
}

export function invalidBackup(detail: string): ShedError {
  return new ShedError('invalid-backup', detail);
}

async function* partsOf(entries: AsyncIterable<TarEntry>, head: Buffer): AsyncGenerator<BackupPart> {
  const digest = createHash('sha256').update(head);
  async function* digested(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of body) {
      digest.update(chunk);
      yield chunk;
    }
  }
  let end: format.BackupEnd | undefined;
  const blobs = { count: 0, last: '' };
  for await (const entry of entries) {
    const { path, body } = entry;
    const table = format.ROWS_PATH.exec(path)?.[1];
    const sha256 = path.startsWith(format.BLOBS_FOLDER) && sha256InName(path.slice(format.BLOBS_FOLDER.length));
    if (table) yield { kind: 'rows', table: decodeURIComponent(table), body: digested(body) };
    else if (sha256 && sha256 > blobs.last) {
      Object.assign(blobs, { count: blobs.count + 1, last: sha256 });
      yield { kind: 'blob', sha256, body };
    } else if (path === format.END_PATH) end = parse(format.BackupEnd, await smallFile(entry));
    else throw invalidBackup(`The backup is damaged: "${path}" is out of place.`);
  }
  if (!end) throw invalidBackup('The backup is cut short.');
  if (end.digest !== digest.digest('hex')) throw invalidBackup('The backup is damaged: its tables have changed.');
  if (end.blobs !== blobs.count) throw invalidBackup(`The backup has ${blobs.count} of its ${end.blobs} blobs.`);
  yield { kind: 'end', lost: end.lost };
}

async function* entriesOf(file: string): AsyncGenerator<TarEntry> {
  const input = new ByteReader(createReadStream(file));
  try {
    const { name, decode } = await detectCompression(input);
    yield* tarEntries(decode(input.stream()), name);
  } catch (error) {
    throw error instanceof OtherFormat
      ? invalidBackup(`${file}: ${error.message} Unpack the backup from it first.`)
      : error;
  } finally {
    await input.close();
  }
}

function smallFile({ path, size, body }: TarEntry): Promise<Buffer> {
  if (size > MAX_JSON_BYTES) throw invalidBackup(`The backup is damaged: ${path} is too large.`);
  return buffer(body);
}

function parse<Value>(schema: z.ZodType<Value>, bytes: Buffer): Value {
  try {
    return schema.parse(JSON.parse(bytes.toString()));
  } catch {
    throw invalidBackup(`The backup is damaged: ${format.HEAD_PATH} or ${format.END_PATH} cannot be read.`);
  }
}
