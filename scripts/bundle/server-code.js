import { relative, sep } from 'node:path';

export const SERVER_LIBRARIES = '^(@nestjs/|typeorm$|pg$|express$)';

const CLIENT_CODE = /^(cli\/|formats\/|platform\/package\.js)/;
const SERVER_COMMANDS = [
  'cli/program.js',
  'cli/commands/admin.js',
  'cli/commands/admin-log.js',
  'cli/commands/import.js',
];

/** Makes `serve` and `admin` refuse to run, and fails the build if any other import leads to the server. */
export function withoutServer(compiled) {
  const nameOf = (path) => relative(compiled, path).replaceAll(sep, '/');
  return {
    name: 'without-server',
    async resolveId(source, importer, { kind }) {
      if (!importer?.startsWith(compiled)) return null;
      const target = source.startsWith('.') ? nameOf((await this.resolve(source, importer)).id) : undefined;
      if (kind === 'dynamic-import' && target?.startsWith('server/') && SERVER_COMMANDS.includes(nameOf(importer))) {
        return `${compiled}/cli/server-missing.js`;
      }
      const isServerCode = target ? !CLIENT_CODE.test(target) : new RegExp(SERVER_LIBRARIES).test(source);
      return isServerCode ? this.error(`${nameOf(importer)} imports ${source}, which is server code.`) : null;
    },
  };
}
