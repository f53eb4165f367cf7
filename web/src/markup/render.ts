import MarkdownIt from 'markdown-it';
import { renderRst } from './rst/document';
import { escapeHtml } from './rst/inline';

export type Format = 'markdown' | 'restructuredtext' | 'text';

const MAX_RENDERED_LENGTH = 200_000;

const markdown = new MarkdownIt({ html: true, linkify: true });
// Otherwise `setup.py` and `run.sh` are taken for hosts.
markdown.linkify.set({ fuzzyLink: false });
// A column's alignment would be an inline style, which the site's policy forbids.
markdown.core.ruler.push('no_styles', ({ tokens }) => {
  for (const token of tokens) if (/^t[hd]_open$/.test(token.type)) token.attrs = null;
});

export function formatOf(path: string): Format {
  if (/\.(md|markdown)$/i.test(path)) return 'markdown';
  return /\.rst$/i.test(path) ? 'restructuredtext' : 'text';
}

/** HTML that is still to be sanitised. What cannot be rendered is shown as it was written. */
export function render(text: string, format: Format): string {
  const asText = `<pre>${escapeHtml(text)}</pre>`;
  if (format === 'text' || text.length > MAX_RENDERED_LENGTH) return asText;
  try {
    return format === 'markdown' ? markdown.render(unindent(text)) : renderRst(text);
  } catch {
    return asText;
  }
}

/** Help is often indented with the XML around it, which Markdown would take for code. */
function unindent(text: string): string {
  const lines = text.split(/\r\n?|\n/);
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin)).join('\n');
}
