/** Options that several commands share. */
import { type Command, InvalidArgumentError } from 'commander';
import { TOOL_SHED_RATE } from '../formats/pacing.js';
import { each, fingerprint, logKey, shedAddress } from './arguments.js';
import type { TrustPolicy } from './install/trust.js';

export interface TrustOptions {
  requireSignature?: boolean;
  trust?: string[];
}

export const SOURCES = 'workflows, Ephemeris tool lists, locks, full tool ids, or OWNER/NAME[@VERSION]';
export const TOOL_OPTION = [
  '--tool <id[@version]>',
  'a tool, in whichever installable has it; may be repeated',
  each(String),
] as const;

export const LOG_KEY_OPTION = [
  '--log-key <key>',
  "require this key of the shed's transparency log; may be repeated",
  each(logKey),
] as const;

export function addTrustOptions(command: Command): Command {
  return command
    .option('--require-signature', 'refuse what is neither signed nor in a signed suite')
    .option('--trust <fingerprint>', 'require a signature by this key; may be repeated', each(fingerprint));
}

export function trustOf({ requireSignature = false, trust = [] }: TrustOptions): TrustPolicy {
  return { required: requireSignature || trust.length > 0, fingerprints: trust };
}

export function addFetchOptions(command: Command): Command {
  return command
    .option('--mirror <url>', 'ask this shed in place of those that are named; ids keep their hosts', shedAddress)
    .option('--rate <count>', 'requests a second to a Tool Shed, or off', rate, TOOL_SHED_RATE);
}

function rate(text: string): number {
  if (text.toLowerCase() === 'off') return Infinity;
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, or off.');
}
