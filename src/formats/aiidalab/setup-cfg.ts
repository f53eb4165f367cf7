import type { Source } from '../documents.js';
import { ContentError } from '../xml/content-error.js';

type Section = Map<string, { value: string; line: number }>;
export type Sections = Map<string, Section>;

/** As Python's configparser reads it. The INI parsers on npm know no values that go on in indented lines. */
export function parseSetupCfg({ path, text }: Source): Sections {
  const sections: Sections = new Map();
  let section: Section | undefined;
  let open: { value: string; line: number; indent: number } | undefined;
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const [content, indent, line] = [raw.trim().replaceAll('%%', '%'), raw.search(/\S/), index + 1];
    if (content === '' || /^[#;]/.test(content)) continue;
    if (open && indent > open.indent) {
      open.value += open.value ? `\n${content}` : content;
      continue;
    }
    open = undefined;
    const header = /^\[(.+)\]/.exec(content)?.[1]?.toLowerCase();
    const delimiter = content.search(/[=:]/);
    if (header !== undefined) sections.set(header, (section = sections.get(header) ?? (new Map() as Section)));
    else if (section && delimiter > 0) {
      open = { value: content.slice(delimiter + 1).trim(), line, indent };
      section.set(content.slice(0, delimiter).trim().toLowerCase(), open);
    } else
      throw new ContentError(
        'invalid-content',
        { path, line },
        'This is neither a [section] nor a key = value in one.',
      );
  }
  return sections;
}
