import { execFileSync } from 'node:child_process';
import { writeFiles } from '../cli/cli.js';
import type { Files } from './packages.js';

export const GIT_ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.org',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.org',
};

/** Runs git without anybody's settings, and returns what it prints. */
export function git(folder: string, ...args: string[]) {
  return execFileSync('git', args, { cwd: folder, env: GIT_ENV, stdio: 'pipe' }).toString().trim();
}

/** Commits the files together with whatever else has changed, and returns the commit's id. */
export function commit(folder: string, files: Files = {}, message = 'Work') {
  writeFiles(files, folder);
  git(folder, 'add', '--all');
  git(folder, 'commit', '--allow-empty', '--message', message);
  return git(folder, 'rev-parse', 'HEAD');
}
