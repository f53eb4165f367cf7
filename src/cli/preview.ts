/** A command that makes something public for good can show its dry run, and then be held to it. */
import { Option } from 'commander';

export interface Previewing {
  dryRun?: boolean;
  preview?: string;
}

export function dryRunOption(): Option {
  return new Option('--dry-run', 'report what would happen, and change nothing');
}

export function previewOption(): Option {
  return new Option('--preview <digest>', 'refuse unless the result is that of the dry run which printed this');
}

/** Returns a line for a dry run's reply, and none for another. */
export function howToConfirm({ preview }: Previewing): string[] {
  return preview === undefined ? [] : [`To do just this, replace --dry-run with --preview ${preview}`];
}
