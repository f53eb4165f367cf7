/** A hook that runs before the route may find that some entries cannot be answered, as a mirror does when a fetch fails. */
import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';
import type { Fault } from '../../formats/errors/shed-error.js';

/** The problems are in the order of the request's entries. */
export type EntryProblems = readonly (Fault | undefined)[];

const byRequest = new WeakMap<Request, EntryProblems>();

export function setEntryProblems(request: Request, problems: EntryProblems): void {
  byRequest.set(request, problems);
}

export const TheEntryProblems = createParamDecorator(
  (_, context): EntryProblems => byRequest.get(context.switchToHttp().getRequest()) ?? [],
);
