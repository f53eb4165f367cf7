const NAMED: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

/** Characters that XML cannot hold, even as references. */
export const FORBIDDEN_CHARACTERS = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Safe in text and in attributes with either quote. Tabs and line ends are escaped, or attributes would lose them. */
export function escapeXml(text: string): string {
  return text
    .replace(FORBIDDEN_CHARACTERS, '\uFFFD')
    .replace(/[&<>"'\t\n\r]/g, (mark) => NAMED[mark] ?? `&#${mark.charCodeAt(0)};`);
}
