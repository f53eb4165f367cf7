import { ShedError } from './shed-error.js';

export class FetchError extends ShedError {
  constructor(
    url: URL,
    what: string,
    /** The status is undefined if there was no whole reply. */
    readonly status?: number,
    /** The pause is set if trying again may help, and says how long the server wants to be left alone. */
    readonly pauseMs?: number,
  ) {
    super('fetch-failed', `${url.origin}${url.pathname} ${what}.`);
  }

  /** Reports whether the trouble is with the server as a whole, rather than with this URL. */
  get isOutage(): boolean {
    return this.status === undefined || this.pauseMs !== undefined;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof FetchError && statuses.some((status) => status === error.status);
}
