// Each release is built from git history by its own set-up script, so it runs on the dependencies that it shipped with.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { RELEASED_BUILDS, TODAY } from './builds.js';

function requireCommit(commit) {
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: TODAY.root }).status === 0) return;
  console.error(`The release ${commit} is not in the git history. A shallow clone needs \`git fetch --unshallow\`.`);
  process.exit(1);
}

function extract(commit, root) {
  // The folder gets its name last, so that an interrupted run leaves nothing that looks whole.
  const draft = `${root}.partial`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  const input = execFileSync('git', ['archive', commit], { cwd: TODAY.root, maxBuffer: Infinity });
  execFileSync('tar', ['-x', '-C', draft], { input });
  renameSync(draft, root);
}

for (const { name, root } of RELEASED_BUILDS) {
  requireCommit(name);
  if (!existsSync(root)) extract(name, root);
  execFileSync(process.execPath, ['scripts/set-up.js'], { cwd: root, stdio: 'inherit' });
}
