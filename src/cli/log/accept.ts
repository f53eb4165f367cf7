/** `shed accept-log` makes the log that a shed shows now the trusted one, and works out which pins that costs. */
import { messageOf, ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { CheckedLog, type Sighting } from '../../formats/tlog/checked-log.js';
import { differenceOf, isReuse, type PinEntry, writeEntry } from '../../formats/tlog/entries.js';
import { explaining } from './explain-fault.js';
import { type LogContext, rememberedIn, sightingsIn } from './log-context.js';
import { LogMemory } from './log-memory.js';

export interface Acceptance {
  /** The key is null if the shed shows no log. */
  key: string | null;
  size: number;
  /** Each change is one that would have been refused. */
  changes: string[];
  lost: { pin: string; changeset: string | null; now: 'absent' | 'other-content' | 'other-changeset' }[];
  /** The shed's operator can declare the losses from this file. It is null if this machine knows of no undeclared one. */
  lostFile: string | null;
}

export function acceptLog(context: LogContext): Promise<Acceptance> {
  return explaining(context, async () => {
    const memory = new LogMemory(context.remote.url);
    const { view } = memory.state();
    const log = await CheckedLog.open(context.remote, () => [], context.keys);
    const broken = new Map<Sighting, string>();
    for (const sighting of [...rememberedIn(view), ...sightingsIn(context, log?.view.key)]) {
      const change = log ? (await log.breakWith(sighting))?.message : `${context.remote.url} shows no log.`;
      if (change !== undefined) broken.set(sighting, change);
    }
    const seen = view ? memory.read('entries') : [];
    // A shed that shows no log tells nothing of its pins, so none counts as lost.
    const now = log && broken.size > 0 ? await log.entriesOf(seen.map(nameOf)) : seen;
    const gone = seen.filter((entry, place) => !now[place] || differenceOf(entry, now[place]));
    const declared = broken.size > 0 ? ((await log?.losses()) ?? []) : [];
    const lost = await describeLosses(log, [...declared, ...gone]);

    const given = [...broken.keys()].map(({ key, checkpoint }) => (key === log?.view.key ? checkpoint : key));
    try {
      memory.add('lost', gone);
      memory.set('entries', log ? now.filter((entry) => entry !== undefined) : []);
      memory.change(({ givenUp, listed }) => {
        return {
          view: log?.view,
          givenUp: [...new Set([...givenUp, ...given])],
          listed: broken.size > 0 ? {} : listed,
        };
      });
    } catch (error) {
      if (error instanceof ShedError) throw error;
      throw new ShedError(
        'file-error',
        `${messageOf(error)}.`,
        [],
        'Name a folder that you can write to with XDG_CONFIG_HOME.',
      );
    }
    const texts = new Set(declared.map(writeEntry));
    const isAllDeclared = gone.every((entry) => texts.has(writeEntry({ ...entry, kind: 'lost' })));
    const lostFile = isAllDeclared ? null : memory.pathOf('lost');
    return { key: log?.view.key ?? null, size: log?.size ?? 0, changes: [...new Set(broken.values())], lost, lostFile };
  });
}

async function describeLosses(log: CheckedLog | undefined, entries: readonly PinEntry[]): Promise<Acceptance['lost']> {
  const distinct = [...new Map(entries.map((entry) => [formatName(entry), entry])).values()];
  const now = (await log?.entriesOf(distinct.map(nameOf))) ?? [];
  return distinct.map((entry, place) => {
    const again = now[place];
    const fate = again && (isReuse(again, [entry]) ? 'other-content' : 'other-changeset');
    return { pin: formatName(entry), changeset: entry.changeset ?? null, now: fate ?? 'absent' };
  });
}

function nameOf({ owner, name, version }: PinEntry): Pick<PinEntry, 'owner' | 'name' | 'version'> {
  return { owner, name, version };
}
