import { ShedError } from './shed-error.js';

export class FetchError extends ShedError {
  constructor(
    url: URL,
    what: string,
    /** Undefined if there was no whole reply. */
    readonly status?: number,
    /** Set if trying again may help: how long the server wants to be left alone. */
    readonly pauseMs?: number,
  ) {
    super('fetch-failed', `${url.origin}${url.pathname} ${what}.`);
  }

  /** The trouble is with the server as a whole, rather than with this URL. */
  get isOutage(): boolean {
    return this.status === undefined || this.pauseMs !== undefined;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof FetchError && statuses.some((status) => status === error.status);
}
