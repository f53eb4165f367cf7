/**
 * Renders the reStructuredText that tool help and READMEs are written in. Help is often malformed, so nothing is an
 * error: what is not understood stays visible as text. The result is still to be sanitised.
 */
import { DIRECTIVE, preformatted, renderDirective } from './directives';
import { type Definitions, element, nameKey, renderInline } from './inline';
import { isIndented, Lines, splitLines, unindent } from './lines';
import { GRID_BORDER, readGridTable, readSimpleTable, renderTable, SIMPLE_BORDER, takeSimpleTable } from './tables';

const RULE = /^([!-/:-@[-`{-~])\1*$/;
const BULLET = /^[-*+•](?: +|$)/;
const NUMBER = /^(?:\((?:\d+|[a-zA-Z#])\)|(?:\d+|[a-zA-Z#])[.)])(?: +|$)/;
const FIELD = /^:([^:\s][^:]*):(?: +|$)/;
const OPTION = /^(--?\w[\w-]*(?:[ =][\w<][\w<>-]*)?(?:, --?\w[\w-]*(?:[ =][\w<][\w<>-]*)?)*) {2,}/;
const EXPLICIT = /^\.\.(?: +|$)/;
const MAX_DEPTH = 40;
const MAX_SUBSTITUTION_LENGTH = 2000;

export function renderRst(text: string): string {
  const lines = unindent(splitLines(text));
  return new Renderer(lines).blocks(lines);
}

class Renderer {
  private readonly definitions: Definitions = { targets: new Map(), substitutions: new Map(), anonymousTargets: [] };
  /** A heading's level is the order in which its style of underline first appeared. */
  private readonly headingStyles: string[] = [];
  private depth = 0;

  constructor(document: string[]) {
    document.forEach((line, index) => this.define(line.trim(), document[index + 1] ?? ''));
  }

  readonly blocks = (block: string[]): string => {
    if (this.depth >= MAX_DEPTH) return preformatted(block);
    const lines = new Lines(block);
    let html = '';
    this.depth++;
    while (lines.skipBlanks()) html += this.block(lines);
    this.depth--;
    return html;
  };

  private define(line: string, next: string): void {
    const [, name, url] = /^(?:\.\. +_`?([^`]+?)`?:|__)(?: +(.*))?$/.exec(line) ?? [];
    const target = (url ?? (isIndented(next) ? next : '')).replace(/\s/g, '');
    if (name && name !== '_') this.definitions.targets.set(nameKey(name), target);
    else if (name ?? url) this.definitions.anonymousTargets.push(target);

    const [, substitution, directive] = /^\.\. +\|([^|]+)\| +(.*)$/.exec(line) ?? [];
    if (!substitution || !directive) return;
    const html = renderDirective([directive], this.blocks).replace(/<\/?p>/g, '');
    // Substitutions can hold each other, and so grow without end.
    if (html.length <= MAX_SUBSTITUTION_LENGTH) this.definitions.substitutions.set(nameKey(substitution), html);
  }

  private block(lines: Lines): string {
    const [line, next] = [lines.peek(), lines.peek(1)];
    if (isIndented(line)) return element('blockquote', this.blocks(lines.takeIndented()));
    if (EXPLICIT.test(line) || line.startsWith('__ ')) return this.explicit(lines);
    if (BULLET.test(line)) return element('ul', this.items(lines, BULLET));
    if (NUMBER.test(line) && (!next || isIndented(next) || NUMBER.test(next))) {
      return `<ol start="${/^\(?(\d+)/.exec(line)?.[1] ?? 1}">${this.items(lines, NUMBER)}</ol>`;
    }
    if (FIELD.test(line)) return this.terms(lines, FIELD);
    if (OPTION.test(line)) return this.terms(lines, OPTION);
    if (/^\|( |$)/.test(line)) return this.lineBlock(lines);
    if (line.startsWith('>>> ')) return preformatted(lines.takeWhile(Boolean));
    if (GRID_BORDER.test(line) || SIMPLE_BORDER.test(line)) return this.table(lines);
    return this.heading(lines) ?? this.text(lines);
  }

  private inline(text: string): string {
    return renderInline(text, this.definitions);
  }

  /** Directives, footnotes, and what shows nothing: targets, substitutions and comments. */
  private explicit(lines: Lines): string {
    if (lines.peek() === '..' && !lines.peek(1)) return lines.take().slice(2);
    const block = lines.takeItem(EXPLICIT.exec(lines.peek())?.[0].length ?? 0);
    const [first = ''] = block;
    // Galaxy's way to mark the block that follows.
    const mark = /^class:: +(info|warning)mark$/.exec(first)?.[1];
    if (mark) {
      const isAlone = !block.slice(1).some(Boolean) && lines.skipBlanks() && !EXPLICIT.test(lines.peek());
      const marked = isAlone ? this.block(lines) : this.blocks(block.slice(1));
      return marked && `<div class="rst-${mark === 'info' ? 'note' : 'warning'}">${marked}</div>`;
    }
    if (DIRECTIVE.test(first)) return renderDirective(block, this.blocks);
    return /^\[[\w#*.-]+\]( |$)/.test(first) ? this.blocks(block) : '';
  }

  private items(lines: Lines, marker: RegExp): string {
    let html = '';
    for (let found; (found = marker.exec(lines.peek())); lines.skipBlanks()) {
      html += element('li', this.blocks(lines.takeAligned(found[0].length)));
    }
    return html;
  }

  private terms(lines: Lines, marker: RegExp): string {
    let html = '';
    for (let found; (found = marker.exec(lines.peek()));) {
      html += this.term(found[1] ?? '', lines.takeItem(found[0].length));
    }
    return element('dl', html);
  }

  private term(term: string, definition: string[]): string {
    return element('dt', this.inline(term)) + element('dd', this.blocks(definition));
  }

  private lineBlock(lines: Lines): string {
    const text = lines.takeWhile((line) => /^(\|$|\|? )/.test(line)).join('\n');
    const parts = text.slice(1).split('\n|');
    return element('p', parts.map((part) => this.inline(part.trim())).join('<br>'));
  }

  private table(lines: Lines): string {
    const isGrid = GRID_BORDER.test(lines.peek());
    const drawn = isGrid ? lines.takeWhile((line) => /^[+|]/.test(line)) : takeSimpleTable(lines);
    const table = isGrid ? readGridTable(drawn) : readSimpleTable(drawn);
    return table ? renderTable(table, this.blocks) : preformatted(drawn);
  }

  /** A title with its rules, or a rule alone. */
  private heading(lines: Lines): string | undefined {
    const [first, second, third] = [lines.peek(), lines.peek(1), lines.peek(2)];
    const underlines = (rule: string, title: string): boolean =>
      RULE.test(rule) && rule.length >= Math.min(4, title.length);
    const overlined = second !== '' && first === third && underlines(first, second);
    if (!overlined && RULE.test(first) && first.length >= 4) return lines.take() && '<hr>';
    if (!overlined && !underlines(second, first)) return undefined;

    const style = (overlined ? 'over' : '') + (overlined ? first : second).charAt(0);
    if (!this.headingStyles.includes(style)) this.headingStyles.push(style);
    const title = (overlined ? second : first).trim();
    for (let count = overlined ? 3 : 2; count > 0; count--) lines.take();
    return element(`h${Math.min(6, this.headingStyles.indexOf(style) + 1)}`, this.inline(title));
  }

  /** A paragraph, with the literal block that `::` announces; or a term with its definition. */
  private text(lines: Lines): string {
    const paragraph = lines.takeWhile((line) => line !== '' && !isIndented(line));
    const text = paragraph.join('\n');
    if (text.endsWith('::')) {
      const lead = /(^|\s)::$/.test(text) ? text.slice(0, -2).trimEnd() : text.slice(0, -1);
      const literal = lines.takeIndented();
      return (lead && element('p', this.inline(lead))) + (literal.some(Boolean) ? preformatted(literal) : '');
    }
    if (paragraph.length === 1 && isIndented(lines.peek())) return element('dl', this.term(text, lines.takeIndented()));
    return element('p', this.inline(text));
  }
}
