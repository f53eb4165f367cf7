import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { afterAll, beforeAll } from '@jest/globals';
import { tempFolder } from '../../support/folders.js';
import { driver, galaxy } from './python.js';

/** The real Tool Shed on a free port, empty, for the tests of one file. */
export function useRealToolShed() {
  const toolShed = { url: '', folder: tempFolder(), adminToken: randomBytes(16).toString('hex'), async stop() {} };

  beforeAll(async () => {
    const child = galaxy.start('python', [driver('tool_shed_server'), toolShed.adminToken], { cwd: toolShed.folder });
    const closed = once(child, 'close');
    let log = '';
    toolShed.stop = async () => {
      if (!child.killed && !child.kill('SIGKILL')) {
        throw new Error(`The Tool Shed ended by itself (${child.signalCode ?? child.exitCode}):\n${log.slice(-5000)}`);
      }
      await closed;
    };
    toolShed.url = await new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          const url = /Listening at (\S+)\n/.exec((log += chunk))?.[1];
          if (url) resolve(url);
        });
      }
      void closed.then(() => reject(new Error(`The Tool Shed did not start:\n${log}`)));
    });
  }, 300_000);
  afterAll(() => toolShed.stop());
  return toolShed;
}
