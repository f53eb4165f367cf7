import { constants, runInThisContext } from 'node:vm';

/**
 * Loads a built module, such as `server/start-shed`, outside Jest's sandbox. Inside it, every test file would load
 * Nest and TypeORM again, which doubles the time of the suite.
 */
export function importBuilt(path: string) {
  const url = new URL(`../../dist/src/${path}.js`, import.meta.url);
  return runInThisContext(`import(${JSON.stringify(url)})`, {
    importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  });
}

/** The one that holds the metadata of built classes. */
export const builtReflect = runInThisContext('Reflect');
