import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from '@jest/globals';
import { tempFolder } from '../support/folders.js';

const mounted: string[] = [];
afterAll(() => {
  for (const folder of mounted) execFileSync('umount', ['--lazy', folder]);
});

/** A file system of its own, which a test can fill. */
export class SmallDisk {
  readonly folder = tempFolder();

  constructor(mib: number) {
    const { status, stderr, error } = spawnSync('mount', [
      '-t',
      'tmpfs',
      '-o',
      `size=${mib}m,mode=711`,
      'tmpfs',
      this.folder,
    ]);
    if (status !== 0) throw new Error(`This test has to mount a tmpfs, which needs root on Linux: ${error ?? stderr}`);
    mounted.push(this.folder);
  }

  fill(leavingKib = 0) {
    this.free();
    const { bavail, bsize } = statfsSync(this.folder);
    writeFileSync(join(this.folder, 'ballast'), Buffer.alloc(bavail * bsize - leavingKib * 1024));
  }

  free() {
    rmSync(join(this.folder, 'ballast'), { force: true });
  }
}
