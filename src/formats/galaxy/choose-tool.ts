/** A shed and `shed sync` both use this module to choose which revision answers a wish for a tool. */
import type { Fault, Warning } from '../errors/shed-error.js';
import { formatName } from '../names.js';
import type { Wanted } from './wanted.js';

export type Choice = { id: number; warnings: Warning[] } | { problem: Fault };

/** A holder is a revision that has the tool. */
export interface ToolHolder {
  id: number;
  /** The installable is named as `owner/name`. */
  installable: string;
  version: string;
  toolVersion: string;
  public: boolean;
  yanked: boolean;
  quarantined: boolean;
}

const MAX_NAMED = 10;

/**
 * Chooses the pin if it has the tool, and otherwise the highest public revision that does, preferring one that is not
 * withdrawn. `holders` must start with the lowest revision.
 */
export function chooseForTool(
  wish: Wanted,
  pinned: { id: number; label: string } | null | undefined,
  holders: readonly ToolHolder[],
): Choice {
  const name = wish.owner && wish.name ? formatName({ owner: wish.owner, name: wish.name }) : undefined;
  const tool = [`"${wish.toolId ?? ''}"`, wish.toolVersion ?? []].flat().join(' ');
  const inPlace = holders.filter(({ installable }) => installable === (name ?? installable));
  const exact = inPlace.filter(({ toolVersion }) => toolVersion === (wish.toolVersion ?? toolVersion));
  // Galaxy keeps the spaces around a version, which YAML and people drop.
  const fitting =
    exact.length > 0 ? exact : inPlace.filter(({ toolVersion }) => toolVersion.trim() === wish.toolVersion?.trim());
  if (pinned && fitting.some(({ id }) => id === pinned.id)) return { id: pinned.id, warnings: [] };

  const offered = fitting.filter((holder) => holder.public).sort((left, right) => standing(left) - standing(right));
  const rivals = [...new Set(offered.map(({ installable }) => installable))].sort();
  if (rivals.length > 1) {
    return { problem: { code: 'ambiguous-tool', message: `The tool ${tool} is in ${listOf(rivals)}.` } };
  }
  const best = offered.at(-1);
  if (!best) {
    const others = inPlace.filter((holder) => holder.public);
    const versions = [...new Set(others.map(({ toolVersion }) => toolVersion).reverse())];
    const hint = versions.length > 0 ? ` There is ${listOf(versions)}.` : '';
    return missing(`No revision${name ? ` of ${name}` : ''} has the tool ${tool}.${hint}`);
  }

  if (wish.version === undefined) return { id: best.id, warnings: [] };
  const instead = `so ${best.version} is locked in its place.`;
  const warning: Warning = pinned
    ? {
        code: 'pin-lacks-tool',
        message: `The pin ${wish.version} is ${pinned.label}, which lacks the tool ${tool}, ${instead}`,
      }
    : { code: 'pin-not-found', message: `${name ?? ''} has no revision "${wish.version}", ${instead}` };
  return { id: best.id, warnings: [warning] };
}

export function missing(message: string): Choice {
  return { problem: { code: 'not-found', message } };
}

function standing({ quarantined, yanked }: ToolHolder): number {
  return quarantined ? 0 : 1 + Number(!yanked);
}

function listOf(items: readonly string[]): string {
  const rest = items.length - MAX_NAMED;
  return items.slice(0, MAX_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
