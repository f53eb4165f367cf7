import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { typicalTool } from '../data/catalogue.js';
import { newFolder, SHED } from '../support/paths.js';
import { run, secondsOf } from '../support/processes.js';

export const MEMBERS = Array.from({ length: 20 }, (_, number) => typicalTool(`member_${number}`, 1));

export function publishedSuite(lab, side) {
  return lab.once(`${side} suite`, async () => (await lab.api(side)).publishSuite('suite_twenty', MEMBERS));
}

/** Galaxy is running and warm, and each round gives it an empty database. */
export const galaxyFrom = (side) => async (lab) => {
  const [{ url }, galaxy] = [await lab.api(side), await lab.galaxy()];
  const install = async ({ owner, name, changeset }, expectedTools) => {
    await galaxy('start', newFolder('galaxy'), url);
    const seconds = await secondsOf(() => galaxy('install', owner, name, changeset));
    assert.equal((await galaxy('tools')).length, expectedTools, 'Galaxy did not get every tool.');
    return { seconds };
  };
  const published = await publishedSuite(lab, side);
  await install(await lab.typical(side), 1);
  return () => install(published, MEMBERS.length);
};

/** The whole command, with the start of Node. */
async function shedInstall(lab) {
  const [{ url }, { owner, name }] = [await lab.shed(), await publishedSuite(lab, 'ours')];
  return async () => {
    const folder = newFolder('install');
    const [destination, env] = [join(folder, 'tools'), { SHED_URL: url, HOME: folder }];
    const command = [SHED, 'install', `${owner}/${name}`, '--dest', destination];
    const seconds = await secondsOf(() => run(process.execPath, command, { env }));
    const tools = readFileSync(join(destination, 'tool_conf.xml'), 'utf8').match(/<tool /g);
    assert.equal(tools?.length, MEMBERS.length, '`shed install` did not get every tool.');
    return { seconds };
  };
}

function against(work, ours, target) {
  return { work, unit: 's', ours: [ours, 'seconds'], other: ['Tool Shed', 'seconds'], speedUp: true, target };
}

export const suite = {
  contestants: { Galaxy: galaxyFrom('ours'), 'Tool Shed': galaxyFrom('theirs'), command: shedInstall },
  lines: [
    against('Galaxy installs a 20-member suite, against doing so from the Tool Shed', 'Galaxy', ['>', 1]),
    against('`shed install` of that suite, against Galaxy and the Tool Shed', 'command', ['≥', 10]),
  ],
};
