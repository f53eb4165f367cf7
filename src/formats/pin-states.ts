/** These states speak against a pin. The worst comes first. */
export const PIN_STATES = [
  'missing',
  'quarantined',
  'blocked',
  'yanked',
  'broken',
  'replaced',
  'deprecated',
  'affected',
  'outdated',
] as const;

export type PinState = (typeof PIN_STATES)[number];

/** A revision in one of these states installs, but someone advises against it or against something that it needs. */
export const DISCOURAGED: readonly string[] = [
  'yanked',
  'broken',
  'replaced',
  'deprecated',
  'affected',
] satisfies PinState[];
