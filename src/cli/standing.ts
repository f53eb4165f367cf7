/** These functions show a revision's standing, in the shed's own words. */
import { formatName, type InstallableName } from '../formats/names.js';
import type { PinView } from '../registry/revisions/revisions.schemas.js';
import type { Remark, Standing } from '../registry/revisions/standing/standing.schemas.js';

/** A shed of an earlier release tells no standing, so one is made from what it does tell. */
export function standingOf(pin: Omit<PinView, 'standing'> & { standing?: Standing }): Standing {
  if (pin.standing) return pin.standing;
  const { owner, name, quarantined, yanked, outdated, latestVersion: version } = pin;
  const states = { quarantined, yanked, private: !pin.public, latest: pin.version === version };
  const remarks = Object.entries(states).flatMap(([state, holds]) =>
    holds ? { state: state as Remark['state'], label: state, message: '', cause: null } : [],
  );
  return { remarks, installs: !quarantined, moveTo: outdated ? { owner, name, version, changeset: null } : null };
}

export function labelsOf({ remarks }: Standing): string {
  return [...new Set(remarks.map(({ label }) => label.toLowerCase()))].join(', ');
}

/** Returns the messages, except the one that names the latest beside the advice. */
export function reasonsOf({ remarks, moveTo }: Standing): string {
  return remarks
    .flatMap(({ state, message }) => (message && !(state === 'outdated' && moveTo) ? message : []))
    .join(' ');
}

/** Names what to move to, by its version alone if that is of the same installable. */
export function targetOf({ owner, name }: InstallableName, moveTo: Standing['moveTo']): string {
  if (!moveTo) return '';
  return moveTo.owner === owner && moveTo.name === name ? (moveTo.version ?? '') : formatName(moveTo);
}
