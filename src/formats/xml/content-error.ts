import type { ErrorCode } from '../errors/catalogue.js';

export interface Place {
  readonly path: string;
  readonly line?: number;
}

/** A ContentError ends the reading of one file. The caller decides whether that refuses the revision or only warns. */
export class ContentError extends Error {
  constructor(
    readonly code: ErrorCode,
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}
