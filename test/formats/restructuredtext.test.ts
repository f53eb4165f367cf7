import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { renderRst } from '../../web/src/markup/rst/document.js';

const tidy = (text: string) => renderRst(text).replace(/<\/?p>| colspan="1"/g, '');

test.each([
  ['**a** *b* ``c*d`` H\\ :sub:`2`\\ O', '<strong>a</strong> <em>b</em> <code>c*d</code> H<sub>2</sub>O'],
  ["2 * 3 * 4, snake_case_, '*' and \\*x*", "2 * 3 * 4, snake_case_, '*' and *x*"],
  ['<b> & "c"', '&#60;b&#62; &#38; &#34;c&#34;'],
  ['See https://example.org/a_b.', 'See <a href="https://example.org/a_b">https://example.org/a_b</a>.'],
  ['`A b <https://example.org>`_', '<a href="https://example.org">A b</a>'],
  [
    'Home_ `x`__\n\n.. _home: https://example.org\n.. __: https://example.net',
    '<a href="https://example.org">Home</a> <a href="https://example.net">x</a>',
  ],
  ['====\n One\n====\nTwo\n---\n\n------\n\nSix\n---', '<h1>One</h1><h2>Two</h2><hr><h2>Six</h2>'],
  ['- a\n  b\n\n  * c\n- d', '<ul><li>a\nb<ul><li>c</li></ul></li><li>d</li></ul>'],
  ['3. a\n4. b', '<ol start="3"><li>a</li><li>b</li></ol>'],
  ['E. coli is\na bacterium', 'E. coli is\na bacterium'],
  ['Like so::\n\n\ta\t*b*\n\t c\n\nEnd', 'Like so:<pre>a       *b*\n c</pre>End'],
  ['Term\n  Meaning', '<dl><dt>Term</dt><dd>Meaning</dd></dl>'],
  [':Author: A lab', '<dl><dt>Author</dt><dd>A lab</dd></dl>'],
  ['-n, --lines=N  How many', '<dl><dt>-n, --lines=N</dt><dd>How many</dd></dl>'],
  ['| a\n| b', 'a<br>b'],
  ['.. class:: warningmark\n\nCareful\n\nNext', '<div class="rst-warning">Careful</div>Next'],
  ['.. note:: Mind\n   this', '<div class="rst-note"><strong>Note</strong>Mind\nthis</div>'],
  ['.. image:: plot.png\n   :alt: A plot', '<img src="plot.png" alt="A plot">'],
  ['.. code-block:: sh\n\n   ls *', '<pre>ls *</pre>'],
  ['.. a comment\n   goes on\n\n|x|\n\n.. |x| replace:: *y*', '<em>y</em>'],
  ['.. unknown:: kept\n\n   too', '<pre>kept\n\ntoo</pre>'],
  ['== ==\na  b\n== ==\n1  2\n== ==', '<table><tr><th>a</th><th>b</th></tr><tr><td>1</td><td>2</td></tr></table>'],
  [
    '+-+-+\n|a|b|\n+=+=+\n|1 2|\n+---+',
    '<table><tr><th>a</th><th>b</th></tr><tr><td colspan="2">1 2</td></tr></table>',
  ],
  ['+-+\n|too wide|\n+-+', '<pre>+-+\n|too wide|\n+-+</pre>'],
  [
    '.. list-table::\n   :header-rows: 1\n\n   * - a\n   * - b',
    '<table><tr><th>a</th></tr><tr><td>b</td></tr></table>',
  ],
  [
    '.. csv-table:: Sizes\n   :header: "a, b", c\n   :widths: 1, 2\n\n   1, "*2*, ""x""\n   y"\n\n   ,3"',
    'Sizes<table><tr><th>a, b</th><th>c</th></tr><tr><td>1</td><td><em>2</em>, &#34;x&#34;\ny</td></tr><tr><td></td><td>3&#34;</td></tr></table>',
  ],
  [
    '.. csv-table::\n   :header: a,\n      b\n   :delim: ;\n   :header-rows: 1\n\n   c\n   1,5;"<open',
    '<table><tr><th>a</th><th></th></tr><tr><th>b</th></tr><tr><th>c</th></tr><tr><td>1,5</td><td>&#60;open</td></tr></table>',
  ],
  ['.. csv-table::\n   :header: a\n   :file: b.csv', '<pre>:header: a\n:file: b.csv</pre>'],
])('%j', (text, html) => {
  expect(tidy(text)).toBe(html);
  expect(tidy(text.replaceAll('\n', '\r\n'))).toBe(html);
});

test('substitutions that hold each other do not grow without end', () => {
  const levels = Array.from({ length: 40 }, (_, n) => `.. |s${n + 1}| replace:: |s${n}| |s${n}|`);
  expect(renderRst(['.. |s0| replace:: x', ...levels, '', '|s40|'].join('\n')).length).toBeLessThan(5000);
});

test('any mix of marks renders, and lets no markup through', () => {
  const marks = [
    '\n',
    '\n\n',
    ' ',
    '   ',
    '- ',
    '1. ',
    '.. ',
    '..',
    '::',
    '|',
    '| ',
    '=====',
    '== ==',
    '+-+',
    '*',
    '`',
    '_',
    '__ ',
    ':a: ',
    '.. class:: infomark',
    '.. image:: ',
    '.. csv-table::\n   :header: ',
    'a',
    '<x>',
    '"',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...marks), { maxLength: 40, size: 'max' }), (parts) => {
      expect(renderRst(parts.join(''))).not.toContain('<x');
    }),
    { seed: 1, numRuns: 3000 },
  );
});
