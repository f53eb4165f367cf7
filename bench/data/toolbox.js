/** A shed with as many repositories, revisions and lists as usegalaxy.org has. Every archive is really published. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { RELEASE } from '../servers/release.js';
import { Shed } from '../servers/shed.js';
import { newFolder } from '../support/paths.js';
import { installable } from './catalogue.js';
import { connected, copyOfUpgraded, madeByRelease, newDatabase } from './data-sets.js';
import { toolArchive } from './packages.js';

export const TOOLBOX = { repositories: 1900, revisions: 8200, lists: 86 };

// These add up to 82 revisions for every 19 repositories.
const REVISION_COUNTS = [1, 3, 1, 7, 2, 1, 12, 4, 2, 1, 5, 3, 1, 20, 2, 6, 1, 8, 2];

export const copyOfToolbox = (postgres) => copyOfUpgraded(postgres, 'toolbox', () => publishToolbox(postgres));

function publishToolbox(postgres) {
  return madeByRelease('released-toolbox', async (dataDir) => {
    console.error('  Publishing the toolbox, which later runs reuse');
    const databaseUrl = await newDatabase(postgres, 'released_toolbox');
    const shed = await Shed.start('loader', { databaseUrl, dataDir, root: RELEASE.root });
    const tools = Array.from({ length: 2 * TOOLBOX.repositories }, (_, number) => installable(number))
      .filter(({ shape }) => shape.type === 'tool')
      .slice(0, TOOLBOX.repositories);
    const publish = async (tool, index) => {
      const identity = { owner: 'admin', name: tool.name };
      await shed.admin('/installables', { ...identity, type: 'tool', synopsis: tool.synopsis });
      for (let number = 0; number < REVISION_COUNTS[index % REVISION_COUNTS.length]; number++) {
        await shed.publish(identity, toolArchive(tool, number));
      }
    };
    const limit = pLimit(4);
    await Promise.all(tools.map((tool, index) => limit(publish, tool, index)));
    await shed.child.stop();
  });
}

/** Writes lists in the form of usegalaxy.org's, and returns their paths. */
export async function writeLists({ databaseUrl }) {
  const sql = `SELECT owner, name, array_agg(left(node, 12) ORDER BY node) AS changesets
    FROM installables JOIN changesets ON installable_id = id GROUP BY id ORDER BY name`;
  const { rows } = await connected(databaseUrl, (db) => db.query(sql));
  const folder = newFolder('lists');
  return Array.from({ length: TOOLBOX.lists }, (_, list) => {
    const section = `  tool_panel_section_id: section_${list}\n  tool_panel_section_label: Section ${list}\n`;
    const entries = rows
      .filter((_, index) => index % TOOLBOX.lists === list)
      .map(({ owner, name, changesets }) => {
        const pins = changesets.map((id) => `  - ${/^\d+$/.test(id) ? `'${id}'` : id}\n`).join('');
        return `- name: ${name}\n  owner: ${owner}\n  revisions:\n${pins}${section}`;
      });
    const path = join(folder, `section_${list}.yml.lock`);
    writeFileSync(path, `install_repository_dependencies: false\ntools:\n${entries.join('')}`);
    return path;
  });
}
