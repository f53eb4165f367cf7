import { promisify } from 'node:util';
import type { Request, Response } from 'express';
import multer, { MulterError } from 'multer';
import { messageOf, ShedError } from '../../formats/errors/shed-error.js';

const MIB = 1024 * 1024;
// Multer makes arrays of names with brackets, and one such as a[4000000000] would keep it busy for minutes.
const FORM_LIMITS = { parts: 24, fields: 20, fieldSize: MIB, fieldNameSize: 100, fieldNestingDepth: 0 };

export interface ReceivedForm {
  /** Empty fields are dropped, because that is how an HTML form leaves a field out. */
  fields: Record<string, unknown>;
  /** Each file part is given as the path where it was saved. */
  files: Partial<Record<string, string>>;
}

const rechecks = new WeakMap<Request, () => Promise<unknown>>();

/** Has `check` run again once the form has arrived, because a client can keep a form open for as long as it likes. */
export function recheckAfterForm(request: Request, check: () => Promise<unknown>): void {
  rechecks.set(request, check);
}

/** Reads a multipart body, saving the named file parts in `folder`. The fields of a JSON body are passed through. */
export async function receiveForm(
  response: Response,
  options: { folder: string; fileFields: readonly string[]; maxBytes: number },
): Promise<ReceivedForm> {
  const request: Request = response.req;
  // Multer would wait for ever for a client that left while its credential was being checked.
  if (request.readableAborted) throw new ShedError('invalid-request', 'The client hung up before its form was read.');
  const parse = multer({
    dest: options.folder,
    limits: { ...FORM_LIMITS, fileSize: options.maxBytes },
  }).fields(options.fileFields.map((name) => ({ name, maxCount: 1 })));
  try {
    await promisify(parse)(request, response);
  } catch (error) {
    throw explain(error, options.fileFields, options.maxBytes);
  }
  await rechecks.get(request)?.();
  const parts = Object.values(request.files ?? {}).flat() as Express.Multer.File[];
  return {
    fields: Object.fromEntries(Object.entries((request.body ?? {}) as object).filter(([, value]) => value !== '')),
    files: Object.fromEntries(parts.map((part) => [part.fieldname, part.path])),
  };
}

function explain(error: unknown, fileFields: readonly string[], maxBytes: number): unknown {
  if (error instanceof MulterError && error.code === 'LIMIT_FILE_SIZE') {
    return new ShedError('archive-too-large', `The upload is over the limit of ${maxBytes / MIB} MiB.`);
  }
  if (error instanceof MulterError && error.code === 'LIMIT_UNEXPECTED_FILE') {
    const expected = fileFields.map((name) => `"${name}"`).join(' and ');
    return new ShedError('invalid-request', `Unexpected file "${error.field ?? ''}". Send at most one ${expected}.`);
  }
  // Anything but a failure to write the file means that the body was malformed or cut short.
  if (error instanceof Error && 'path' in error) return error;
  if (error instanceof Error && 'syscall' in error && error.syscall === 'write') return error;
  return new ShedError('invalid-request', `The multipart body cannot be read: ${messageOf(error)}.`);
}
