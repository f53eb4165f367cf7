import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { useShed } from '../support/shed.js';
import { Cli, commandIn, writeFiles } from './cli.js';

const shed = useShed();
const tutorial = readFileSync(join(PACKAGE_ROOT, 'docs/tutorial.md'), 'utf8');
const withoutIds = (text: string) => text.replace(/\b[0-9a-f]{12}\b/g, 'CHANGESET');

test('each command of the tutorial prints what the tutorial shows', async () => {
  const cli = new Cli(shed.anonymous);
  const env = { PATH: process.env.PATH, HOME: cli.home, SHED_URL: shed.anonymous.url };
  const alias = `shed() { '${process.execPath}' '${commandIn(PACKAGE_ROOT)}' "$@"; }`;
  const asInTutorial = (text: string) =>
    text.replace(/localhost:\d+/g, 'localhost:9009').replaceAll(cli.home, '/tmp/tutorial');
  let [tool, commandsRun] = ['', 0];

  for (const [, language, block = ''] of tutorial.matchAll(/^```(xml|console)\n([^]*?)^```/gm)) {
    if (language === 'xml') {
      // The second block is only the new command, and the text before it gives the new version.
      tool = tool ? tool.replace('version="1.0"', 'version="1.1"').replace(/<command>.*\n/, () => block) : block;
      writeFiles({ 'count_lines/count_lines.xml': tool }, cli.home);
    } else if (block.startsWith('$ shed signup')) {
      await cli.ok('signup', 'demo\ndemo@example.org\na long password\na long password\n');
    } else {
      for (const [, command, shown = ''] of block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const script = `${alias}; { ${command}; } 2>&1`;
        const { stdout } = await promisify(execFile)('sh', ['-c', script], { env, cwd: cli.home });
        const [printed, expected] = [withoutIds(asInTutorial(stdout)), withoutIds(shown.replace(/^\.\.\.\n/m, ''))];
        expect(shown.endsWith('...\n') ? printed.slice(0, expected.length) : printed).toBe(expected);
        commandsRun++;
      }
    }
  }
  expect(commandsRun).toBe(tutorial.match(/^\$ (?!shed signup)/gm)?.length);
});
