import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;
/** The names of these licences say all that a file would, but for the author. */
const STANDARD_LICENCES = ['MIT', 'ISC'];

/** A comment with the licences of the shed, and of the packages that the modules come from. */
export function licenceNotices(root, modulePaths) {
  const folders = new Set(modulePaths.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  // A package may ship with its dependencies built in, as tar does.
  for (const folder of folders) {
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {})) folders.add(findPackage(name, folder));
  }
  const notices = [noticeOf(root), ...new Set([...folders].map(noticeOf).sort())];
  return notices
    .join(`\n\n${'-'.repeat(80)}\n\n`)
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map((line) => `// ${line}`.trimEnd())
    .join('\n');
}

export function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

function findPackage(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  if (from === dirname(from)) throw new Error(`${name} is not installed.`);
  return findPackage(name, dirname(from));
}

function noticeOf(folder) {
  const { name, version, license, author } = manifestOf(folder);
  const files = readdirSync(folder)
    .filter((file) => NOTICE_FILE.test(file))
    .sort();
  if (files.length === 0) {
    if (!STANDARD_LICENCES.includes(license) || typeof author !== 'string') {
      throw new Error(`${name} has no licence file to put into the bundle.`);
    }
    const terms = `https://spdx.org/licenses/${license}.html`;
    return `${name} ${version} (${license})\n\nBy ${author}. The package has no licence file; its terms are at ${terms}`;
  }
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}
