/** What an author can do about refused files depends on whether they came as a directory or as a tarball. */
import { type ErrorCode, ERRORS } from '../errors/catalogue.js';
import { ShedError } from '../errors/shed-error.js';

/** The command stores each file once, under a relative path, and stores what a link points to. */
export const TAR_COMMAND = '`tar --dereference -czf ARCHIVE -C FOLDER .`';
export const PACK_AFRESH = `Pack the files afresh, with ${TAR_COMMAND}.`;

const IN_DIRECTORY = "list it under `exclude` in the directory's .shed.yml, which you can create for that alone";
const IN_TARBALL = 'pack the tarball again with `tar --exclude=PATH -czf ARCHIVE -C FOLDER .`';
export const LEAVING_OUT = {
  directory: IN_DIRECTORY,
  // Without that type, a .shed.yml would take the place of the .dockstore.yml.
  workflows: 'list it under `exclude` in a .shed.yml beside the .dockstore.yml, with `type: workflow`',
  tarball: IN_TARBALL,
  // The server cannot tell a tarball that an author packed from one that Planemo did.
  upload: `${IN_TARBALL}. If you publish a directory, ${IN_DIRECTORY}`,
};

const OF_CONTENT: ErrorCode[] = ['invalid-content', 'invalid-xml', 'missing-macro-file', 'invalid-macro'];

/** Awaits a check of files. If it refuses them for their content or size, the advice also says how to leave one out. */
export async function advising<Result>(form: keyof typeof LEAVING_OUT, check: Promise<Result>): Promise<Result> {
  try {
    return await check;
  } catch (error) {
    if (!(error instanceof ShedError) || ![...OF_CONTENT, 'archive-too-large'].includes(error.code)) throw error;
    const mending = OF_CONTENT.includes(error.code) ? `${ERRORS[error.code].advice} ` : '';
    const advice = `${mending}To publish without a file, ${LEAVING_OUT[form]}.`;
    throw new ShedError(error.code, error.message, error.faults, advice);
  }
}
