import { messageOf, ShedError, systemCodeOf } from '../formats/errors/shed-error.js';

// These codes mean a lost connection, or are in PostgreSQL's classes for connections, resources and shutdown.
const STORAGE_FAILURE =
  /^(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|(08|53|57P)\w+)$/;
// pg and TypeORM give these errors no code. The last two follow a connection that broke between two queries.
const LOST_DATABASE =
  /^(Connection terminated|Query read timeout|timeout exceeded when trying|connect ENOENT|Client has encountered a conn|.*already released)/;

/** Returns what a client is told if the storage caused `error`, or undefined if something else did. */
export function storageFailureOf(error: unknown): ShedError | undefined {
  const cause = systemCodeOf(error) ?? '';
  if (['ENOSPC', 'EDQUOT', '53100'].includes(cause)) return new ShedError('unavailable', "The shed's disk is full.");
  if (!STORAGE_FAILURE.test(cause) && !LOST_DATABASE.test(messageOf(error))) return undefined;
  return new ShedError('unavailable', 'The database or the blob store does not answer.');
}
