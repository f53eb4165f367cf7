/** The worker reads archives in a process of its own, which ArchiveReader starts. */
import { createReadStream } from 'node:fs';
import { advising } from '../../formats/archive/advice.js';
import { openSpool, spoolArchive, type SpoolIndex } from '../../formats/archive/unpack.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { inspectFiles, type Inspection } from '../../formats/inspect/inspect.js';
import type { Limits } from '../../formats/limits.js';
import type { InstallableType } from '../../formats/names.js';
import { serveTasks } from '../../platform/process-worker.js';

export interface ReadTask {
  archivePath: string;
  spoolPath: string;
  limits: Limits;
  lenient: boolean;
  type?: InstallableType;
}

export interface ReadResult extends Omit<Inspection, 'faults'> {
  index: SpoolIndex;
}

/** What is read from an archive is limited in size, because the server holds several copies while it stores it. */
const CONTENTS_PER_PARSED_FILE = 2;

serveTasks((task: ReadTask) => advising('upload', readArchive(task)));

async function readArchive({ archivePath, spoolPath, limits, lenient, type }: ReadTask): Promise<ReadResult> {
  const index = await spoolArchive(createReadStream(archivePath), spoolPath, limits);
  const { files, read } = openSpool(spoolPath, index);
  const { contents, warnings, faults } = await inspectFiles(files, read, limits, type);
  if (faults.length > 0 && !lenient) throw ShedError.of(faults);
  for (const fault of faults) warnings.push({ ...fault, code: 'unreadable-file' });

  const most = CONTENTS_PER_PARSED_FILE * limits.parsedFileBytes;
  if (JSON.stringify(contents).length > most) {
    throw new ShedError(
      'archive-too-large',
      `Describing the files takes more than ${most} characters. Split the package.`,
    );
  }
  return { index, contents, warnings };
}
