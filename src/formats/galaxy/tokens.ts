import { ContentError, type Place } from '../xml/content-error.js';
import type { XmlElement } from '../xml/element.js';
import type { Budget } from './budget.js';

/** Values by name. The order matters: each token is replaced in what the ones before it left. */
export type Tokens = ReadonlyMap<string, string>;

/** Searching this many characters counts as one step. */
const CHARACTERS_PER_STEP = 16;

const ATTRIBUTE_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_.-]*$/u;

/** Gives each `<token>` its value, with the other tokens in it replaced. */
export function resolveTokens(definitions: ReadonlyMap<string, XmlElement>, budget: Budget): Tokens {
  const tokens = Array.from(definitions, ([name, element]) => ({ name, element, value: element.text }));
  for (const inner of tokens) {
    if (inner.value.includes(inner.name)) {
      throw new ContentError('invalid-macro', inner.element, `The token ${inner.name} contains itself.`);
    }
    for (const outer of tokens) outer.value = replaceToken(outer.value, inner.name, inner.value, outer.element, budget);
  }
  return new Map(tokens.map(({ name, value }) => [name, value]));
}

/** The tokens that a macro declares with `tokens="a,b"` and `token_c="default"`, as one `<expand>` sets them. */
export function parameterTokens(macro: XmlElement, call: XmlElement, budget: Budget): Tokens {
  const defaults = new Map<string, string | undefined>();
  for (const [key, value] of macro.attributes) {
    budget.spend('characters', key.length + value.length, call);
    if (key === 'tokens') for (const name of value.split(',')) defaults.set(name, undefined);
    else if (key.startsWith('token_')) defaults.set(key.slice('token_'.length), value);
  }
  const quote = macro.attributes.get('token_quote') ?? '@';
  budget.spend('characters', 2 * quote.length * defaults.size, call);
  const tokens = new Map<string, string>();
  for (const [name, fallback] of defaults) {
    const value = call.attributes.get(name) ?? fallback;
    if (value === undefined) {
      const message = `The macro "${macro.attributes.get('name') ?? ''}" needs the attribute "${name}".`;
      throw new ContentError('invalid-macro', call, message);
    }
    tokens.set(quote + name.toUpperCase() + quote, value);
  }
  return tokens;
}

/** Replaces tokens in an element's text and in the names and values of its attributes, but not in its children. */
export function applyTokens(element: XmlElement, tokens: Tokens, budget: Budget): XmlElement {
  if (tokens.size === 0) return element;
  const apply = (original: string): string => {
    let text = original;
    if (text !== '') for (const [name, value] of tokens) text = replaceToken(text, name, value, element, budget);
    return text;
  };
  const rename = (name: string): string => {
    const renamed = apply(name);
    if (renamed === name || ATTRIBUTE_NAME.test(renamed)) return renamed;
    throw new ContentError('invalid-macro', element, `The attribute "${name}" would be named "${renamed}".`);
  };
  const attributes = new Map(Array.from(element.attributes, ([name, value]) => [rename(name), apply(value)]));
  return { ...element, attributes, text: apply(element.text) };
}

function replaceToken(text: string, name: string, value: string, place: Place, budget: Budget): string {
  budget.spend('steps', 1 + text.length / CHARACTERS_PER_STEP, place);
  if (!text.includes(name)) return text;
  const parts = text.split(name);
  budget.spend('characters', (parts.length - 1) * Math.max(value.length, 1), place);
  return parts.join(value);
}
