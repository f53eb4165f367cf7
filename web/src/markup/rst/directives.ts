import { element, escapeHtml, linkTo } from './inline';
import { isIndented, Lines } from './lines';
import { readCsvTable, readListTable, renderTable } from './tables';

export const DIRECTIVE = /^([\w-]+) ?::(?: +|$)/;

const NOTES = ['note', 'tip', 'hint', 'important', 'seealso'];
const WARNINGS = ['warning', 'caution', 'attention', 'danger', 'error'];

export function preformatted(lines: string[]): string {
  return element('pre', escapeHtml(lines.join('\n').replace(/^\n+/, '').trimEnd()));
}

/** `block` starts with `name:: argument`. */
export function renderDirective(block: string[], renderBlocks: (lines: string[]) => string): string {
  const lines = new Lines(block);
  const [marker = '', given = ''] = DIRECTIVE.exec(lines.peek()) ?? [];
  const [name, argument] = [given.toLowerCase(), lines.take().slice(marker.length)];
  const options = new Map<string, string>();
  while (/^:[\w-]+:( |$)/.test(lines.peek())) {
    const line = lines.take();
    const end = line.indexOf(':', 1);
    const option = line.slice(1, end);
    // A table's header may go on in indented lines.
    const value = [line.slice(end + 1), ...(option === 'header' ? lines.takeWhile(isIndented) : [])];
    options.set(option, value.join('\n').trim());
  }
  const body = lines.rest;

  if (NOTES.includes(name) || WARNINGS.includes(name)) {
    const title = element('p', element('strong', name.charAt(0).toUpperCase() + name.slice(1)));
    return `<div class="rst-${NOTES.includes(name) ? 'note' : 'warning'}">${title}${renderBlocks([argument, ...body])}</div>`;
  }
  switch (name) {
    case 'image':
    case 'figure': {
      const image = `<img src="${escapeHtml(argument)}" alt="${escapeHtml(options.get('alt') ?? '')}">`;
      return element('p', linkTo(options.get('target'), image)) + renderBlocks(body);
    }
    case 'code':
    case 'code-block':
    case 'sourcecode':
      return preformatted(body);
    case 'list-table':
      return (
        renderBlocks([argument]) + renderTable(readListTable(body, Number(options.get('header-rows'))), renderBlocks)
      );
    case 'csv-table': {
      const table = readCsvTable(body, options);
      if (!table) return preformatted([argument, ...block.slice(1)]);
      return renderBlocks([argument]) + renderTable(table, renderBlocks);
    }
    case 'admonition':
    case 'replace':
    case 'rubric':
    case 'table':
    case 'topic':
      return renderBlocks([argument, ...body]);
    case 'class':
    case 'container':
      return renderBlocks(body);
    case 'contents':
    case 'role':
    case 'sectnum':
      return '';
    default:
      // `raw` and `include` among them: shown with their options, and never obeyed.
      return preformatted([argument, ...block.slice(1)]);
  }
}
