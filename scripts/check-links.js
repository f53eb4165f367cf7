// Fails if a tracked file points at a file or a heading that does not exist. It asks nothing of the network.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import MarkdownIt from 'markdown-it';

const FIXTURE = /^test\/.*\.md$/;
const SOURCE = /^((src|web\/src|bench|scripts|test|migrations)\/|Dockerfile$|compose\.yaml$)/;
const MENTION = /(?<![\w/.-])docs\/[\w/.-]+\.(?:md|png)(?:#[\w-]+)?/g;
const SOURCE_PATH = /^(?:web\/)?src\/[\w/.-]*$/;
/** A URL with a scheme, or a path on a running shed. */
const ELSEWHERE = /^([a-z][a-z0-9+.-]*:|\/)/i;

const markdown = new MarkdownIt({ html: true });
const read = (file) => readFileSync(file, 'utf8');
const inlinesOf = (tokens) => tokens.filter(({ type }) => type === 'inline');

// Against git's list, not the disk: an ignored file, or a name in the wrong case, is dead for other people.
const files = execFileSync('git', ['ls-files', '-z'], { encoding: 'utf8' }).split('\0').filter(existsSync);
const exists = (path) => path === '.' || files.some((file) => file === path || file.startsWith(`${path}/`));

/** The ids that GitHub gives to a page's headings. */
function anchorsOf(file) {
  const tokens = markdown.parse(read(file), {});
  const anchors = new Set();
  for (const { children } of tokens.filter((_, index) => tokens[index - 1]?.type === 'heading_open')) {
    const text = children.map(({ type, content }) => (type === 'html_inline' ? '' : content)).join('');
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** Each `{ written, target }` in a page, with the target relative to the repository. */
function* referencesInPage(file) {
  for (const token of inlinesOf(markdown.parse(read(file), {})).flatMap(({ children }) => children)) {
    if (token.type === 'code_inline' && SOURCE_PATH.test(token.content)) {
      yield { written: token.content, target: token.content };
    }
    const url = token.attrGet('href') ?? token.attrGet('src');
    if (!url || ELSEWHERE.test(url)) continue;
    const written = markdown.normalizeLinkText(url);
    yield { written, target: written.startsWith('#') ? file + written : posix.join(posix.dirname(file), written) };
  }
}

function mentionsIn(file) {
  return Array.from(read(file).matchAll(MENTION), ([written]) => ({ written, target: written }));
}

function referencesIn(file) {
  if (file.endsWith('.md')) return FIXTURE.test(file) ? [] : [...referencesInPage(file), ...mentionsIn(file)];
  return SOURCE.test(file) ? mentionsIn(file) : [];
}

function faultOf(target) {
  const [path, anchor] = target.split('#');
  if (!exists(path.replace(/\/$/, ''))) return 'no such file in git';
  if (anchor && path.endsWith('.md') && !anchorsOf(path).has(anchor)) return 'no such heading';
}

/** Markdown's tokens have no line inside a table, so the text is looked up instead. */
function linesWith(file, written) {
  const whole = new RegExp(`(?<![\\w/.-])${written.replace(/[^\w]/g, '\\$&')}(?![\\w/#-])`);
  return read(file)
    .split('\n')
    .flatMap((line, index) => (whole.test(line) ? [index + 1] : []));
}

const faults = new Set();
for (const file of files) {
  for (const { written, target } of referencesIn(file)) {
    const fault = faultOf(target);
    if (fault) faults.add(`${file}:${linesWith(file, written).join(',')}: ${written}: ${fault}`);
  }
}
for (const fault of faults) console.error(fault);
if (faults.size > 0) process.exitCode = 1;
