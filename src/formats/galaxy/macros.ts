/** Macro expansion. A tool's id and version end up in its GUID, so the result must be Galaxy's, quirks included. */
import { ContentError } from '../xml/content-error.js';
import { attribute, child, children, descendants, type XmlElement } from '../xml/element.js';
import { MAX_DEPTH } from '../xml/parse.js';
import type { Budget } from './budget.js';
import { loadMacros } from './macro-definitions.js';
import type { SourceFiles } from './source-files.js';
import { applyTokens, parameterTokens, resolveTokens, type Tokens } from './tokens.js';

type Elements = readonly XmlElement[];

/** Copying an element takes about as long as this many searches for a token. */
const VISIT_COST = 20;

/** Of the `<macros>` block only the templates remain, since they are used when the tool runs. */
export async function expandMacros(tool: XmlElement, files: SourceFiles, budget: Budget): Promise<XmlElement> {
  const block = child(tool, 'macros');
  if (block === undefined) return tool;
  const definitions = await loadMacros(block, files, budget);
  if (definitions.xml.size + definitions.token.size + definitions.template.size === 0) return tool;
  const tokens = resolveTokens(definitions.token, budget);
  const expander = new Expander(definitions.xml, budget);
  const body = tool.children.flatMap((element) => {
    if (element !== block) return expander.expand([element], [], 1);
    return definitions.template.size === 0 ? [] : [{ ...block, children: [...definitions.template.values()] }];
  });
  return { ...applyTokens(tool, tokens, budget), children: expander.withTokens(body, tokens) };
}

class Expander {
  constructor(
    private readonly macros: ReadonlyMap<string, XmlElement>,
    private readonly budget: Budget,
  ) {}

  /** Replaces every `<expand>`. `active` names the macros that the elements are inside of. */
  expand(elements: Elements, active: readonly string[], depth: number): Elements {
    return elements.flatMap((element) => {
      this.visit(element, depth);
      if (element.name !== 'expand') return [this.expandBelow(element, active, depth)];
      const name = attribute(element, 'macro');
      if (name === null) throw invalid(element, '<expand> has no `macro` attribute.');
      if (active.includes(name)) throw invalid(element, `Macros go in a circle: ${[...active, name].join(' → ')}.`);
      // Galaxy expands what lies below the top of a macro first, and an <expand> at its top as if the caller had it.
      const body = this.instantiate(name, element).map((top) => this.expandBelow(top, [...active, name], depth));
      return body.flatMap((top) => (top.name === 'expand' ? this.expand([top], active, depth + 1) : [top]));
    });
  }

  withTokens(elements: Elements, tokens: Tokens, depth = 1): Elements {
    return elements.map((element) => {
      this.visit(element, depth);
      let characters = element.name.length + element.text.length;
      for (const [name, value] of element.attributes) characters += name.length + value.length;
      this.budget.spend('characters', characters, element);
      this.budget.spend('nodes', 1, element);
      const replaced = applyTokens(element, tokens, this.budget);
      return { ...replaced, children: this.withTokens(element.children, tokens, depth + 1) };
    });
  }

  private expandBelow(element: XmlElement, active: readonly string[], depth: number): XmlElement {
    return { ...element, children: this.expand(element.children, active, depth + 1) };
  }

  /** The macro's body with its yields filled and its parameters set, in that order. */
  private instantiate(name: string, call: XmlElement): Elements {
    const macro = this.macros.get(name);
    if (macro === undefined) throw invalid(call, `No macro is named "${name}".`);
    let body = macro.children;
    for (const token of children(call, 'token')) {
      const slot = token.attributes.get('name');
      const fits = (element: XmlElement): boolean => slot !== undefined && element.attributes.get('name') === slot;
      if (!descendants({ ...macro, children: body }, 'yield').some(fits)) {
        throw invalid(token, `The macro "${name}" has no <yield name="${slot ?? ''}">.`);
      }
      body = this.fillYields(body, fits, token.children);
    }
    // A named yield that got no token takes the unnamed content too.
    const content = call.children.filter((element) => element.name !== 'token');
    body = this.fillYields(body, () => true, content);
    return this.withTokens(body, parameterTokens(macro, call, this.budget));
  }

  private fillYields(elements: Elements, fits: (slot: XmlElement) => boolean, content: Elements, depth = 1): Elements {
    return elements.flatMap((element) => {
      this.visit(element, depth);
      if (element.name === 'yield' && fits(element)) return this.withTokens(content, new Map(), depth);
      return [{ ...element, children: this.fillYields(element.children, fits, content, depth + 1) }];
    });
  }

  private visit(element: XmlElement, depth: number): void {
    this.budget.spend('steps', VISIT_COST, element);
    if (depth <= MAX_DEPTH) return;
    const macro = attribute(element, 'macro');
    throw invalid(element, `${macro === null ? 'A macro' : `The macro "${macro}"`} expands itself or nests too deep.`);
  }
}

function invalid(element: XmlElement, message: string): ContentError {
  return new ContentError('invalid-macro', element, message);
}
