/** The server and the `shed` command both use these. The command loads them in one step, and only when it must. */
export * from './keys.js';
export * from './signatures.js';
