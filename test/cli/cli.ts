import { spawn } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { sha256Of } from '../../src/formats/files.js';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import type { Files } from '../support/packages.js';
import { WITHOUT_AWS } from '../support/without-aws.js';

export const commandIn = (packageRoot: string) => join(packageRoot, 'bin/shed.js');

/** `npm test` saves the time of compiling a client command. The other suites always start it as a user does. */
function scriptFor([command = '']: string[]) {
  const isQuick = !process.env.TEST_SUITE && /^(?!serve$|admin$|help$)[a-z]+$/.test(command);
  return isQuick ? join(PACKAGE_ROOT, 'test/cli/with-bytecode.js') : commandIn(PACKAGE_ROOT);
}

/** The built `shed` command, run by one person, who has a home directory of their own. */
export class Cli {
  readonly home = tempFolder();
  readonly tmp = tempFolder();

  constructor(
    private readonly client: Pick<Client, 'url' | 'token'>,
    private readonly env: Record<string, string> = {},
    private readonly script?: string,
  ) {}

  start(args: string[]) {
    const { url, token = '' } = this.client;
    const env = {
      PATH: process.env.PATH,
      HOME: this.home,
      TMPDIR: this.tmp,
      TEST_FOLDER: process.env.TEST_FOLDER,
      SHED_URL: url,
      SHED_TOKEN: token,
      ...WITHOUT_AWS,
      ...this.env,
    };
    return spawn(process.execPath, [this.script ?? scriptFor(args), ...args], { env, cwd: this.home });
  }

  /** A string is split at its spaces. */
  async run(command: string | string[], input = '') {
    const child = this.start(typeof command === 'string' ? command.split(' ') : command);
    child.stdin.on('error', () => undefined).end(input);
    const exit = new Promise((resolve) => child.on('close', resolve));
    const [status, bytes, stderr] = await Promise.all([exit, buffer(child.stdout), buffer(child.stderr)]);
    return { status, bytes, stdout: String(bytes), stderr: String(stderr) };
  }

  /** What a command that must succeed prints. */
  async ok(command: string | string[], input = '') {
    const { status, stdout, stderr } = await this.run(command, input);
    if (status !== 0) throw new Error(`shed ${command}: exit ${status}\n${stdout}${stderr}`);
    return stdout;
  }

  async json(command: string | string[], input = '') {
    return JSON.parse(await this.ok(typeof command === 'string' ? `${command} --json` : [...command, '--json'], input));
  }

  /** The error of a command that must fail. */
  async fails(command: string | string[], input = '') {
    const { status, stdout, stderr } = await this.run(command, input);
    if (status === 0) throw new Error(`shed ${command} did not fail\n${stdout}${stderr}`);
    return stderr;
  }
}

export function writeFiles(files: Files, root = tempFolder()) {
  for (const [path, file] of Object.entries(files)) {
    const { content, mode } = typeof file === 'string' || Buffer.isBuffer(file) ? { content: file, mode: 0o644 } : file;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
    chmodSync(join(root, path), mode);
  }
  return root;
}

/** Every file and folder below `root`, with its mode and the sha256 of its content. */
export function snapshot(root: string) {
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    paths.map((path) => {
      const stats = statSync(join(root, path));
      const content = stats.isFile() ? sha256Of(readFileSync(join(root, path))) : 'folder';
      return [path, `${(stats.mode & 0o777).toString(8)} ${content}`];
    }),
  );
}

/** A snapshot with the lock less its checkpoints, which tell when and where it was made. A ledger has the lock's hash. */
export function snapshotLessLogs(root: string) {
  const lock = JSON.parse(readFileSync(join(root, 'shed.lock'), 'utf8'));
  return { ...snapshot(root), 'shed.lock': { ...lock, logs: undefined }, '.shed-ledger': undefined };
}

/** Damages a stored blob, as a failing disk would. Returns how to mend it. */
export function flipByte(dataDir: string, sha256: string) {
  const name = readdirSync(join(dataDir, 'blobs'), { recursive: true, encoding: 'utf8' }).find((path) =>
    path.endsWith(sha256.slice(4)),
  );
  const path = join(dataDir, 'blobs', name!);
  const flip = () => {
    const bytes = readFileSync(path);
    bytes[bytes.length >> 1] ^= 1;
    chmodSync(path, 0o600);
    writeFileSync(path, bytes);
  };
  flip();
  return flip;
}
