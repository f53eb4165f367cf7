import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import ts from 'typescript';
import { z } from 'zod';
import { ERRORS } from '../../src/formats/errors/catalogue.js';
import { describeIssue } from '../../src/formats/errors/describe-issue.js';
import { TryLater } from '../../src/formats/errors/shed-error.js';
import { adviceForPage } from '../../web/src/api/advice.js';

test.each<[z.ZodType, unknown, string]>([
  [z.string(), undefined, 'is required'],
  [z.string(), 5, 'must be text'],
  [z.int(), 1.5, 'must be a whole number'],
  [z.number(), '1', 'must be a number'],
  [z.boolean(), null, 'must be true or false'],
  [z.array(z.string()).min(1), [], 'cannot be empty'],
  [z.array(z.int()).max(1), [1, 2], 'must have at most 1 item'],
  [z.string().min(8), 'short', 'must have at least 8 characters'],
  [z.string().max(2000), 'x'.repeat(2001), 'must have at most 2,000 characters'],
  [z.string().length(1), '', 'must have exactly 1 character'],
  [z.int().min(1), 0, 'must be at least 1'],
  [z.int().positive(), 0, 'must be more than 0'],
  [z.number().lt(5), 5, 'must be less than 5'],
  [z.int().multipleOf(2), 3, 'must be a multiple of 2'],
  [z.url(), 'lab', 'must be a web address, such as https://example.org'],
  [z.iso.date(), '31.1.26', 'must be a date, such as 2026-01-31'],
  [z.string().regex(/^\d+$/), 'x', 'is not in the expected form'],
  [z.enum(['a', 'b', 'c']), 'd', 'must be "a", "b" or "c"'],
  [z.union([z.string(), z.int()]), true, 'is not in an expected form'],
  [
    z.discriminatedUnion('k', [z.object({ k: z.literal(1) }), z.object({ k: z.literal(2) })]),
    { k: 3 },
    'must be 1 or 2',
  ],
  [z.strictObject({}), { colour: 1 }, 'There is no field "colour"'],
  [z.record(z.string().min(2), z.int()), { a: 1 }, 'is not allowed'],
  [z.string().refine(() => false), 'x', 'is not allowed'],
])('issue %# of a schema is put in plain words', (schema, input, message) => {
  expect(schema.safeParse(input, { error: describeIssue }).error?.issues[0]?.message).toBe(message);
});

test.each([
  [45, '45 s'],
  [899, '15 minutes'],
  [80_000, '23 hours'],
])('a refusal that passes in %d seconds says so', (seconds, words) => {
  expect(new TryLater('busy', 'Not now.', seconds).message).toBe(`Not now. Try again in ${words}.`);
});

describe('what a page shows of a refusal', () => {
  const NOT_FOR_A_PAGE = /`shed|shed command|(^|[\s`(])--[a-z]|Retry-After|Authorization|docs\/\S+\.md/;
  const SERVER = /^(registry|community|discovery|feeds|ingest\/(?!imports)|platform\/http|formats\/(openpgp|archive))/;
  /** Only gpg and tar can make the files that some forms ask for, so their options may be named. */
  const forTerminal = (text: string) =>
    text
      .split(/(?<=\.) (?=[A-Z])/)
      .some((sentence) =>
        NOT_FOR_A_PAGE.test(/\b(gpg|tar)\b/.test(sentence) ? sentence.replaceAll('--', '') : sentence),
      );

  /** Returns the texts that an expression can have, as far as the constants of its file tell. */
  function textsOf(node: ts.Node | undefined, seen: ts.Node[] = []): string[] {
    if (!node || seen.includes(node)) return [];
    const inner = (each: ts.Node | undefined) => textsOf(each, [...seen, node]);
    if (ts.isStringLiteralLike(node)) return [node.text];
    if (ts.isConditionalExpression(node)) return [...inner(node.whenTrue), ...inner(node.whenFalse)];
    if (ts.isBinaryExpression(node)) return [[...inner(node.left), ...inner(node.right)].join('')];
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.map(({ expression, literal }) => (inner(expression)[0] ?? 'X') + literal.text);
      return [node.head.text + spans.join('')];
    }
    if (!ts.isIdentifier(node)) return [];
    const constants = nodesOf(node.getSourceFile()).filter(ts.isVariableDeclaration);
    return inner(constants.findLast(({ name, pos }) => name.getText() === node.text && pos < node.pos)?.initializer);
  }

  function nodesOf(node: ts.Node): ts.Node[] {
    const below: ts.Node[] = [];
    node.forEachChild((child) => void below.push(...nodesOf(child)));
    return [node, ...below];
  }

  /** For each way to refuse, the places of the message and of the advice among its arguments. */
  const ARGUMENTS: Record<string, [number, number]> = {
    ShedError: [1, 3],
    'ShedError.at': [2, 3],
    'ShedError.of': [0, 1],
    TryLater: [1, 3],
    Objection: [0, 1],
  };
  const refusals = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => SERVER.test(path) && path.endsWith('.ts'))
    .flatMap((path) =>
      nodesOf(ts.createSourceFile(path, readFileSync(`src/${path}`, 'utf8'), ts.ScriptTarget.Latest, true)),
    )
    .filter(ts.isCallOrNewExpression)
    .flatMap(({ expression, arguments: given }) => {
      const name = expression.getText();
      const [message, advice] = Object.hasOwn(ARGUMENTS, name) ? ARGUMENTS[name]! : [-1, -1];
      return { messages: textsOf(given?.[message]), advice: textsOf(given?.[advice]) };
    });

  test('leaves out the sentences for a terminal, and keeps those for gpg', () => {
    expect(adviceForPage(ERRORS['login-required'].advice)).toBe('Sign in first.');
    expect(adviceForPage('Mend it. Or pass --force. See docs/errors.md. `shed sign` helps. Send `basedOn`.')).toBe(
      'Mend it.',
    );
    expect(adviceForPage(ERRORS['invalid-key'].advice)).toBe(ERRORS['invalid-key'].advice);
  });

  test("has advice that its reader can follow, the catalogue's or the refusal's own", () => {
    const marked = ERRORS['invalid-request'].advice;
    expect(adviceForPage(marked)).toBe('');
    const listed = Object.values(ERRORS).flatMap(({ status, advice }) =>
      status === null || advice === marked ? [] : advice,
    );
    const own = refusals.flatMap(({ advice }) => advice);
    expect(own).toContain('Name someone else, or have a site admin enable the account first.');
    expect(
      [...listed, ...own].filter((advice) => !adviceForPage(advice) || forTerminal(adviceForPage(advice))),
    ).toEqual([]);
  });

  test('has no command, flag or header in its message', () => {
    const messages = refusals.flatMap((refusal) => refusal.messages);
    expect(messages).toContain('Only site admins may do this.');
    expect(messages.filter(forTerminal)).toEqual([]);
  });
});
