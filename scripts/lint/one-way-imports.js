// This ESLint rule keeps imports pointing one way: down the layers, and never in a circle between modules.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/** A folder of `src` may import from those before it. */
const LAYERS = [
  'formats',
  'platform',
  'registry',
  'community',
  'discovery',
  'feeds',
  'ingest',
  'accounts',
  'protocols',
  'server',
  'cli',
];

const SOURCE = resolve(import.meta.dirname, '../../src');

/** A module is a folder or a single file directly within a layer, such as `registry/tags` or `formats/names`. */
function moduleOf(path) {
  const parts = relative(SOURCE, path)
    .replace(/\.[jt]s$/, '')
    .split(sep);
  return parts[0] === '..' ? undefined : parts.slice(0, 2).join('/');
}

/** Lists a file's imports of other modules. Imports of types count, because a reader has to follow them too. */
function importsOf(path, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ target: moduleOf(resolve(dirname(path), fileName)), position: pos }))
    .filter(({ target }) => target && target !== moduleOf(path));
}

function readGraph() {
  const graph = new Map();
  for (const name of readdirSync(SOURCE, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const path = join(SOURCE, name);
    const targets = importsOf(path, readFileSync(path, 'utf8')).map(({ target }) => target);
    graph.set(moduleOf(path), new Set([...(graph.get(moduleOf(path)) ?? []), ...targets]));
  }
  return graph;
}

/** Returns the shortest chain of imports from one module to another, if there is one. */
function chainBetween(graph, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [module, chain] of chains) {
    for (const next of graph.get(module) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return chains.get(to);
}

function faultOf(graph, own, target) {
  const [ownLayer, targetLayer] = [own, target].map((module) => module.split('/')[0]);
  if (!LAYERS.includes(ownLayer)) return `${ownLayer} is not among the layers in scripts/lint/one-way-imports.js.`;
  if (LAYERS.indexOf(targetLayer) > LAYERS.indexOf(ownLayer))
    return `${ownLayer} must not import from ${targetLayer}, which is built on it.`;
  const back = chainBetween(graph, target, own);
  return back && `This import closes a circle: ${[own, ...back].join(' → ')}.`;
}

let graph;

export const oneWayImports = {
  create: (context) => ({
    Program() {
      graph ??= readGraph();
      const { filename, sourceCode } = context;
      for (const { target, position } of importsOf(filename, sourceCode.text)) {
        const message = faultOf(graph, moduleOf(filename), target);
        if (message) context.report({ loc: sourceCode.getLocFromIndex(position), message });
      }
    },
  }),
};
