/** A description is what a revision's files say of their software. It fills the gaps in the maintainers' record. */
import type { Author } from './citation/work.js';
import { clipped } from './text.js';

export const STATES = ['registered', 'development', 'stable'] as const;
export const MAX_AUTHORS = 100;
export const MAX_TITLE_LENGTH = 255;

export interface Description {
  title?: string;
  subtitle?: string;
  authors?: Pick<Author, 'name' | 'affiliation' | 'orcid' | 'url'>[];
  icon?: string;
  state?: (typeof STATES)[number];
  technologies?: string[];
  documentationUrl?: string;
  bugTrackerUrl?: string;
}

export function short(text: string | null | undefined): string | undefined {
  return clipped(text?.replace(/\s+/g, ' ').trim() ?? '', MAX_TITLE_LENGTH) || undefined;
}
