/** The update check of a large server: one request to us, against one for each repository to the Tool Shed. */
import assert from 'node:assert/strict';
import { connected } from '../data/data-sets.js';
import { json } from '../support/http.js';
import { secondsOf } from '../support/processes.js';

const [REPOSITORIES, REVISIONS_EACH] = [2000, 6];
const ONE_BEHIND_IN = 5;
const CHECKS_A_ROUND = 10;

/** The newest six of each, but for every fifth repository, which lacks its very newest. */
async function largeLock({ databaseUrl }) {
  const sql = `SELECT owner || '/' || name AS name, array_agg(left(node, 12) ORDER BY number DESC) AS changesets
    FROM installables JOIN changesets ON installable_id = id
    GROUP BY id HAVING count(*) > ${REVISIONS_EACH} ORDER BY min(node) LIMIT ${REPOSITORIES}`;
  const { rows } = await connected(databaseUrl, (db) => db.query(sql));
  return rows.flatMap(({ name, changesets }, index) => {
    const start = index % ONE_BEHIND_IN === 0 ? 1 : 0;
    return changesets.slice(start, start + REVISIONS_EACH).map((changeset) => `${name}@${changeset}`);
  });
}

export const outdated = {
  contestants: {
    async ours(lab) {
      const [{ url }, pins] = [await lab.uncachedShed(), await largeLock(await lab.data('large'))];
      const check = async () => {
        const { checked, items } = await json(`${url}/api/v1/locks/check`, { body: { pins } });
        assert.deepEqual([checked, items.length], [REPOSITORIES * REVISIONS_EACH, REPOSITORIES / ONE_BEHIND_IN]);
      };
      const several = async () => {
        for (let count = 0; count < CHECKS_A_ROUND; count++) await check();
      };
      await several();
      return async () => ({ seconds: (await secondsOf(several)) / CHECKS_A_ROUND });
    },
    async 'Tool Shed'(lab) {
      const [{ tools, revisions }, { api }] = [await lab.toolShedContents(), await lab.toolShed()];
      const held = tools.map(({ name }) => [name, revisions.filter((each) => each.name === name).length]);
      // It holds fewer, so it is asked for the same ones in turn.
      const ask = async (count) => {
        for (let index = 0; index < count; index++) await api.revisionsOf(...held[index % held.length]);
      };
      await ask(100);
      return async () => ({ seconds: await secondsOf(() => ask(REPOSITORIES)) });
    },
  },
  lines: [
    {
      work: 'Checking 2,000 repositories and 12,000 revisions for updates, against the Tool Shed',
      unit: 's',
      ours: ['ours', 'seconds'],
      other: ['Tool Shed', 'seconds'],
      speedUp: true,
      target: ['≥', 100],
    },
  ],
};
