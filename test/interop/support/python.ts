import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { tempFolder } from '../../support/folders.js';
import { OFFLINE } from './offline.js';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  input?: string;
}

/** One of the environments that environments.js makes. Nothing here blocks, because the shed runs in this process. */
export class PythonEnvironment {
  private home?: string;

  constructor(readonly name: string) {}

  private get folder() {
    return join(ROOT, '.cache/python', this.name);
  }

  /** The folder of its programs, for a PATH. */
  get programs() {
    return join(this.folder, 'bin');
  }

  /** The path of a file that one of its packages brought. */
  packageFile(path: string) {
    const [python] = readdirSync(join(this.folder, 'lib')).filter((name) => name.startsWith('python'));
    return join(this.folder, 'lib', python!, 'site-packages', path);
  }

  /** Starts one of its programs, which sees none of the user's settings and cannot reach a public server. */
  start(program: string, args: string[], { cwd, env }: RunOptions = {}) {
    const { folder } = this;
    if (!existsSync(join(folder, 'installed.txt'))) {
      throw new Error(`The Python environment "${this.name}" is missing. \`npm run test:interop\` makes it.`);
    }
    const home = (this.home ??= tempFolder());
    const base = { PATH: `${folder}/bin:/usr/bin:/bin`, HOME: home, TMPDIR: home, LANG: 'C.UTF-8', HGRCPATH: '' };
    return spawn(join(folder, 'bin', program), args, { cwd: cwd ?? home, env: { ...base, ...OFFLINE, ...env } });
  }

  /** Runs a program to its end, whatever its exit status. `output` is both streams. */
  async attempt(program: string, args: string[], options: RunOptions = {}) {
    const child = this.start(program, args, options);
    // A program that ends without reading its input is judged by its status.
    child.stdin.on('error', () => child.stdin.destroy()).end(options.input);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    return { status: status as number | null, stdout, stderr, output: stdout + stderr };
  }

  /** Runs a program that must succeed. */
  async run(program: string, args: string[], options: RunOptions = {}) {
    const result = await this.attempt(program, args, options);
    if (result.status !== 0) throw new Error(`${program} ${args.join(' ')}: status ${result.status}\n${result.output}`);
    return result;
  }

  /** Runs drivers/NAME.py, which reads JSON from its standard input and prints JSON. */
  async drive(name: string, input: unknown, options: RunOptions = {}) {
    const { stdout } = await this.run('python', [driver(name)], { ...options, input: JSON.stringify(input) });
    return JSON.parse(stdout);
  }
}

export function driver(name: string) {
  return join(ROOT, 'test/interop/drivers', `${name}.py`);
}

/** Planemo, BioBlend, Ephemeris and the newest Mercurial. */
export const clients = new PythonEnvironment('clients');
/** Galaxy, and the Tool Shed. */
export const galaxy = new PythonEnvironment('galaxy');
/** trs-cli, and the ORAS project's client. */
export const standards = new PythonEnvironment('standards');
export const oldMercurial = new PythonEnvironment('old-mercurial');
