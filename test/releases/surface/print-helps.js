// `node print-helps.js ROOT COMMAND...` prints, as a JSON list, what the build at ROOT says to each `COMMAND --help`.
// One process asks for all of them, because a build has more than a hundred commands.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [root, ...commands] = process.argv.slice(2);
const { run } = await import(pathToFileURL(join(root, 'dist/src/cli/program.js')));
const { write } = process.stdout;
const helps = [];
process.stdout.write = (text) => (helps[helps.length - 1] += text);
for (const command of commands) {
  helps.push('');
  await run([process.execPath, ...command.split(' '), '--help']);
  if (process.exitCode) throw new Error(`${command} --help failed.`);
}
write.call(process.stdout, JSON.stringify(helps));
