import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatName } from '../../src/formats/names.js';
import { tempFolder } from '../support/folders.js';
import { type Cli, snapshot, snapshotLessLogs } from './cli.js';

/** A directory that one person syncs. */
export class Toolbox {
  constructor(
    readonly cli: Cli,
    readonly dest = join(tempFolder(), 'toolbox'),
  ) {}

  sync = (args: string) => this.cli.json(`sync ${args} --dest ${this.dest}`);
  run = (args: string) => this.cli.run(`sync ${args} --dest ${this.dest}`);
  fails = (args: string) => this.cli.fails(`sync ${args} --dest ${this.dest}`);
  path = (file: string) => join(this.dest, file);
  read = (file: string) => readFileSync(this.path(file), 'utf8');
  snapshot = () => snapshot(this.dest);
  snapshotLessLogs = () => snapshotLessLogs(this.dest);

  get lock() {
    return JSON.parse(this.read('shed.lock'));
  }

  /** The tools that Galaxy is told of, without their host. */
  get tools() {
    return this.read('shed_tool_conf.xml').match(/(?<=guid="[^"]*\/repos\/)[^"]*/g) ?? [];
  }

  /** The folder of the last revision with this name. */
  folder(name: string) {
    const { host, owner, changeset } = this.lock.revisions.findLast((revision) => revision.name === name);
    return `tools/${host}/repos/${owner}/${name}/${changeset}/${name}`;
  }
}

export const namesOf = (revisions: { owner: string; name: string }[]) => revisions.map(formatName);

export const cacheOf = (cli: Cli) => join(cli.home, '.cache/galaxy-shed');

export function filesIn(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile());
}

export function flipMiddle(path: string) {
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}
