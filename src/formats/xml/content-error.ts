import type { ErrorCode } from '../errors/catalogue.js';

export interface Place {
  readonly path: string;
  readonly line?: number;
}

/** Ends the reading of one file. Whether that refuses the revision or is only a warning is for the caller to say. */
export class ContentError extends Error {
  constructor(
    readonly code: ErrorCode,
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}
