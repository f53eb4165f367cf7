/** In GitHub Actions, findings are also printed as workflow commands, which GitHub shows at their file and line. */
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { describeFinding, type Finding } from '../../formats/errors/shed-error.js';
import { DEFAULT_LIMITS } from '../../formats/limits.js';
import { isFolder } from '../../formats/shed-yml/glob.js';
import { DESCRIBING_FILES } from '../../formats/shed-yml/directories.js';
import { readPackages, type SourcePackage } from '../../formats/shed-yml/packages.js';
import type { Output } from '../output.js';
import { labelOf, type Labelled } from './candidate.js';

export type Leveled = Finding<string> & { level: 'error' | 'warning' };

/** Prints to standard error, which the runner reads too, so that `--json` stays clean. */
export async function annotate(
  output: Output,
  reports: readonly (Labelled & { findings: readonly Leveled[] })[],
): Promise<void> {
  // GitHub shows only ten of a level, so a finding in a shared file is given once, however many packages have it.
  const given = new Set<string>();
  const read = new Map<string, SourcePackage[]>();
  for (const report of reports.filter(({ findings }) => findings.length > 0)) {
    const { directory } = report;
    if (!read.has(directory))
      read.set(directory, await readPackages(directory, { limits: DEFAULT_LIMITS }).catch(() => []));
    const fileAt = filesOf(report, read.get(directory) ?? []);
    for (const { level, ...finding } of report.findings) {
      const exact = finding.path === undefined ? undefined : fileAt(finding.path);
      const file = exact ?? DESCRIBING_FILES.map(fileAt).find(Boolean);
      const [line, message] = exact ? [finding.line, finding.message] : [undefined, describeFinding(finding)];
      const key = JSON.stringify([level, exact ?? labelOf(report), line, message]);
      if (given.has(key)) continue;
      given.add(key);
      const properties = Object.entries({ file, line, title: `${labelOf(report)} [${finding.code}]` })
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`);
      output.note(`::${level} ${properties.join(',')}::${escaped(message, /[%\r\n]/g)}`);
    }
  }
}

/** Returns a way from a package's paths to the repository's, through `include` and links. */
function filesOf(
  { directory, name }: Labelled,
  packages: readonly SourcePackage[],
): (path: string) => string | undefined {
  if (!isFolder(directory)) return () => undefined;
  const { files = [] } = packages.find((each) => each.name === name) ?? packages[0] ?? {};
  const top = topOf(realpathSync(directory));
  return (path) => {
    const source = files.find((file) => file.path === path)?.source ?? join(directory, path);
    const steps = existsSync(source) ? relative(top, realpathSync(source)).split(sep) : ['..'];
    return steps[0] === '..' ? undefined : steps.join('/');
  };
}

/** A checkout may lie in a folder of the workspace, and has no `.git` where the runner has no git. */
function topOf(folder: string): string {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? realpathSync(process.env.GITHUB_WORKSPACE ?? '.') : topOf(dirname(folder));
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
