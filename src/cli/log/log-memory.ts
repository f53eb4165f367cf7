/** The command remembers each shed's log in a folder of its own, beside the credentials. */
import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { hostOf } from '../../formats/shed-url.js';
import { parsed } from '../../formats/tlog/checked-log.js';
import { headOf } from '../../formats/tlog/checkpoint.js';
import { type PinEntry, readPinEntries, writeEntries } from '../../formats/tlog/entries.js';
import { credentialsPath } from '../credentials.js';

const State = z.object({
  view: z.object({ key: z.string(), checkpoint: z.string() }).refine(headOf).optional(),
  /** The user has accepted that the shed no longer has these keys, or no longer extends these checkpoints. */
  givenUp: z.array(z.string()).default([]),
  /** Each owner has the size that the log had when `shed verify` last listed what is theirs. */
  listed: z.record(z.string(), z.int()).default({}),
});

export type State = z.infer<typeof State>;

/** `entries` were proven under the remembered view. `lost` ones were in an earlier log, and are not in this one. */
type EntryFile = 'entries' | 'lost';

export class LogMemory {
  readonly folder: string;

  constructor(url: string) {
    const name = hostOf(url)
      .toLowerCase()
      .replace(/[^\w.-]/g, '_')
      .slice(0, 200);
    this.folder = join(dirname(credentialsPath()), 'logs', name);
  }

  state(): State {
    const path = join(this.folder, 'state.json');
    const state = existsSync(path) ? parsed(State, readFileSync(path)) : State.parse({});
    if (state) return state;
    const advice =
      'Delete it. The next command then trusts the log as on first use, unless a lock or --log-key says more.';
    throw new ShedError('file-error', `${path} is damaged.`, [], advice);
  }

  /** Reads the state again just before, because another command may have changed it. */
  change(fields: (state: State) => Partial<State> | undefined): void {
    const state = this.state();
    const changed = fields(state);
    if (changed) this.replace('state.json', `${JSON.stringify({ ...state, ...changed }, null, 2)}\n`);
  }

  read(file: EntryFile): PinEntry[] {
    const path = this.pathOf(file);
    return existsSync(path) ? readPinEntries(readFileSync(path, 'utf8')) : [];
  }

  /** The empty line sets the entries apart from a write that was cut short. */
  add(file: EntryFile, entries: readonly PinEntry[]): void {
    if (entries.length === 0) return;
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    appendFileSync(this.pathOf(file), `\n\n${writeEntries(entries)}`);
  }

  set(file: EntryFile, entries: readonly PinEntry[]): void {
    this.replace(`${file}.txt`, writeEntries(entries));
  }

  pathOf(file: EntryFile): string {
    return join(this.folder, `${file}.txt`);
  }

  private replace(name: string, text: string): void {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const draft = join(this.folder, `${name}.${randomUUID()}`);
    writeFileSync(draft, text);
    renameSync(draft, join(this.folder, name));
  }
}
