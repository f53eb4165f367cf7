/** Headlines put the change feed into words for people. */
import type { AtomEntry } from '../../formats/atom.js';
import { formatName } from '../../formats/names.js';
import type { ChangeView } from './changes.schemas.js';

/** People want to hear of these actions. Each maps to the end of its entry's title. */
export const HEADLINES: Readonly<Record<string, string>> = {
  'revision.publish': 'is published',
  'revision.yank': 'is yanked',
  'revision.unyank': 'is no longer yanked',
  'revision.replace': 'is replaced',
  'revision.quarantine': 'is quarantined',
  'revision.unquarantine': 'is no longer quarantined',
  'installable.deprecate': 'is deprecated',
  'installable.undeprecate': 'is no longer deprecated',
};

export function entryOf(shedUrl: string, change: ChangeView): AtomEntry {
  const { cursor, at, action, owner, name, version, message } = change;
  const instead = change.replacement ?? change.successor;
  const headline = action === 'revision.replace' && !instead ? 'is no longer replaced' : HEADLINES[action];
  const title = `${formatName(change)} ${headline ?? action}`;
  const page = [owner, name, version ?? []].flat().map(encodeURIComponent).join('/');
  const summary = [message, instead && `Use ${formatName(instead)} instead.`].filter(Boolean).join('\n\n');
  return {
    // The id includes the time, because a restored shed gives out its lost cursors again.
    id: `${shedUrl}/api/v1/changes#${cursor}-${Date.parse(at)}`,
    title,
    at,
    author: owner,
    url: `${shedUrl}/view/${page}`,
    category: action,
    summary: summary || `${title}.`,
  };
}
