import { isBuiltin } from 'node:module';

const BUILTIN = '\0builtin:';

// Node takes a file for CommonJS or for a module by its name and by any package.json above it, so this is valid as both.
export const OPENING = `import('node:module').then(async (nodeModule) => {
'use strict';
const requireBuiltin = nodeModule.createRequire(process.execPath);`;
export const CLOSING = '});';

/** Leaves the bundle with no `import` statement and no `import.meta`, and with no need of a file beside it. */
export function standalone(compiled, version) {
  return {
    name: 'standalone',
    resolveId(source) {
      // The prefix also marks the modules of a later Node than the one that builds.
      return source.startsWith('node:') || isBuiltin(source) ? BUILTIN + source : null;
    },
    load(id) {
      if (id === `${compiled}/platform/package.js`) return `export const PACKAGE_VERSION = ${JSON.stringify(version)};`;
      return id.startsWith(BUILTIN) ? `module.exports = requireBuiltin('${id.slice(BUILTIN.length)}');` : null;
    },
    transform(code, id) {
      if (!id.includes('/node_modules/openpgp/')) return null;
      // OpenPGP.js uses its own address to require Node's modules, and eckey-utils for Brainpool and secp256k1.
      const patched = code
        .replace('createRequire(import.meta.url)', 'requireBuiltin')
        .replaceAll("util.nodeRequire('eckey-utils')", 'bundledEcKeyUtils');
      return `${patched}\nimport bundledEcKeyUtils from 'eckey-utils';`;
    },
  };
}
