import type { Command } from 'commander';
import { positiveNumber } from './arguments.js';

export interface NoteOptions {
  message?: string;
  basedOn?: number;
}

export function withComment(command: Command): Command {
  return command.option('-m, --message <text>', 'why, for the history');
}

export function withEditNote(command: Command): Command {
  return withComment(command).option(
    '--based-on <edit>',
    'the last edit that you saw; refuses if one of your fields has changed since',
    positiveNumber,
  );
}

export function noteOf({ message, basedOn }: NoteOptions): { comment?: string; basedOn?: number } {
  return { comment: message, basedOn };
}
