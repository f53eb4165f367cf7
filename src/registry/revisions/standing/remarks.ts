/** These functions word a revision's standing. The site and the command show their words as they are. */
import { formatName, type RevisionName } from '../../../formats/names.js';
import type { Facts } from './load-facts.js';
import type { Remark } from './standing.schemas.js';

/** A flaw is what someone has said against a revision or its installable. The worst comes first. */
export const FLAWS = ['quarantined', 'yanked', 'broken', 'replaced', 'deprecated'] as const;
export type Flaw = (typeof FLAWS)[number];

/** A cause is the worst flaw of a revision that another needs. It has no name if the caller may not know of it. */
export interface Cause {
  flaw: Flaw;
  revision: RevisionName | null;
}

const LABELS: Record<Remark['state'], string> = {
  quarantined: 'Quarantined',
  blocked: 'Cannot be installed',
  yanked: 'Yanked',
  broken: 'Broken',
  replaced: 'Replaced',
  deprecated: 'Deprecated',
  affected: 'Affected',
  outdated: 'Behind',
  private: 'Private',
  latest: 'Latest',
};

export function remark(state: Remark['state'], message = ''): Remark {
  return { state, label: LABELS[state], message, cause: null };
}

export function flawsOf({
  quarantineReason,
  yankReason,
  broken,
  replacementId,
  deprecationReason,
}: Facts): (Remark & { state: Flaw })[] {
  const quoted = (reason: string | null): string | null => (reason === null ? null : `"${reason}"`);
  const messages = {
    quarantined: quoted(quarantineReason),
    yanked: quoted(yankReason),
    broken: broken && `Reported by ${broken.by}: "${broken.reason}"`,
    // The replacement may itself be withdrawn, so only `moveTo` names one.
    replaced: replacementId === null ? null : '',
    deprecated: quoted(deprecationReason),
  };
  return FLAWS.flatMap((state) => (messages[state] === null ? [] : { ...remark(state, messages[state]), state }));
}

export function remarkOnCause({ flaw, revision }: Cause): Remark {
  const needed = revision ? `${formatName(revision)}, which` : 'a revision that';
  const message = `It needs ${needed} is ${flaw === 'broken' ? 'reported as broken' : flaw}.`;
  if (flaw === 'quarantined') return { ...remark('blocked', message), cause: revision };
  return { ...remark('affected', message), label: `Needs something ${flaw}`, cause: revision };
}

export function remarkOnTheRest({ flaw }: Cause): Remark {
  return {
    ...remarkOnCause({ flaw, revision: null }),
    message: `It needs at least one more revision that is ${flaw}.`,
  };
}
