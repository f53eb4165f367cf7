import type { Tool } from '../../api/types';

/** A placeholder is `${...}`, `$(...)` or `$name.part`. Cheetah takes `\$` for the sign itself. */
const PLACEHOLDER = /\\\$|\$!?\{([^{}]*)\}|\$\(([^()]*)\)|\$([a-z_]\w*(?:\.[a-z_]\w*)*)/gi;
const DIRECTIVE = /#(if|elif|else|for|set|echo|end)\b[^#\n]*#?/g;

/** A longer label is a sentence, for which the input's name stands better. */
const MAX_LABEL_LENGTH = 30;

type Labelled = Pick<Tool, 'id' | 'name' | 'version'> & { inputs: Pick<Tool['inputs'][number], 'name' | 'label'>[] };

/** An output's label is a template that Galaxy fills in for each job. What depends on the job is named in brackets. */
export function readableLabel(template: string, tool: Labelled): string {
  const known = new Map([
    ['tool.name', tool.name],
    ['tool.id', tool.id],
    ['tool.version', tool.version],
    ['on_string', '[input datasets]'],
  ]);
  const labels = new Map(tool.inputs.map(({ name, label }) => [name.split('|').at(-1), label]));
  const fillIn = (expression: string): string => {
    const input = expression.match(/[a-z_]\w*/gi)?.find((name) => labels.has(name));
    const label = labels.get(input)?.replace(/[\s:?]$/, '');
    const named = label && label.length <= MAX_LABEL_LENGTH ? label : input;
    return known.get(expression.replace(/^\$/, '')) ?? `[${named ?? '…'}]`;
  };
  return template
    .replace(DIRECTIVE, (_, name: string) => (name.startsWith('el') ? ' or ' : name === 'echo' ? '[…]' : ' '))
    .replace(PLACEHOLDER, (_, braced?: string, called?: string, bare?: string) => {
      const expression = braced ?? called ?? bare;
      return expression === undefined ? '$' : fillIn(expression.trim());
    })
    .replace(/\s+/g, ' ')
    .trim();
}
