import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './python.js';

const PAGE = readFileSync(join(ROOT, 'docs/operators/closed-shed.md'), 'utf8');

/** Returns what the docs tell a Galaxy's admin to write, for this shed and token. */
export function documentedFiles(shedUrl: string, token: string) {
  const block = (language: string) =>
    new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's')
      .exec(PAGE)![1]!
      .replace(/^ +/gm, '')
      .replace('https://shed.example.org', shedUrl)
      .replace('shed.example.org', new URL(shedUrl).hostname)
      .replace('TOKEN', token);
  return { toolShed: /<tool_shed .*/.exec(block('xml'))![0], hgrc: block('ini'), netrc: block('text') };
}

/** Returns a shed's line in tool_sheds_conf.xml. */
export function toolShedLine(name: string, url: string) {
  return `<tool_shed name="${name}" url="${url}/"/>`;
}

/** Returns the line that sends Galaxy's questions about a source to its mirror, as docs/operators/importing.md has it. */
export function redirectingLine(sourceUrl: string, mirrorUrl: string) {
  return toolShedLine('Source, from the mirror', mirrorUrl.replace('://', `://${new URL(sourceUrl).host}@`));
}
