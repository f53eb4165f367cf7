/** The same requests to our shed and to the Tool Shed. */
import { searchesFor, typicalTool } from '../data/catalogue.js';
import { toolArchive } from '../data/packages.js';
import { RELEASE } from '../servers/release.js';
import { secondsOf } from '../support/processes.js';
import { rates } from './lines.js';
import { installInfo, toolShedSearch } from './requests.js';
import { catalogueSearches } from './scale.js';

const repeatedInfo = (side) => async (lab) =>
  lab.load((await lab.api(side)).url, [installInfo(await lab.typical(side))]);

export const repeatedInstallInfo = {
  contestants: { ours: repeatedInfo('ours'), 'Tool Shed': repeatedInfo('theirs') },
  lines: [rates('Install info, repeated, against the Tool Shed', 'ours', 'Tool Shed', 50)],
};

export const spreadInstallInfo = {
  contestants: {
    ours: async (lab) => lab.load((await lab.uncachedShed()).url, (await lab.revisions('large')).map(installInfo)),
    async 'Tool Shed'(lab) {
      const { revisions } = await lab.toolShedContents();
      return lab.load((await lab.toolShed()).url, revisions.map(installInfo));
    },
  },
  lines: [rates('Install info over all revisions, cache off, against the Tool Shed', 'ours', 'Tool Shed', 5)],
};

const searches = (texts) => texts.map((text) => toolShedSearch('repositories', text));

export const search = {
  contestants: {
    ours: async (lab) => lab.load((await lab.uncachedShed()).url, searches(catalogueSearches())),
    async 'Tool Shed'(lab) {
      const { tools } = await lab.toolShedContents();
      return lab.load((await lab.toolShed()).url, searches(tools.flatMap(searchesFor)));
    },
    small: async (lab) => lab.load((await lab.uncachedShed('small')).url, searches(catalogueSearches())),
  },
  lines: [
    rates('Search, cache off, against the Tool Shed', 'ours', 'Tool Shed', 5),
    rates('The same on a tenth of the data', 'small', 'Tool Shed'),
  ],
};

// The Tool Shed takes seconds for an upload, and a shed is too quick to time by a few.
const TOOLS_A_ROUND = { theirs: 3, ours: 15, unlogged: 15, release: 15 };
const WARM_UP_SECONDS = 3;

/** New tools get three revisions each, one upload at a time. Only the uploads are timed. */
const publisher = (side) => async (lab) => {
  const api = await lab.api(side);
  let published = 0;
  const measure = async () => {
    let [uploads, seconds] = [0, 0];
    for (let count = 0; count < TOOLS_A_ROUND[side]; count++) {
      const tool = typicalTool(`published_${side}_${++published}`);
      const id = await api.create(tool);
      for (let number = 0; number < tool.revisions; number++, uploads++) {
        const archive = toolArchive(tool, number);
        seconds += await secondsOf(() => api.upload(id, archive));
      }
      await api.revisionsOf(tool.name, tool.revisions);
    }
    return { uploads, seconds, rate: uploads / seconds, ms: (1000 * seconds) / uploads };
  };
  for (let seconds = 0; seconds < WARM_UP_SECONDS;) seconds += (await measure()).seconds;
  return measure;
};

export const publish = {
  contestants: {
    unlogged: publisher('unlogged'),
    ours: publisher('ours'),
    release: publisher('release'),
    'Tool Shed': publisher('theirs'),
  },
  lines: [
    rates('Publishing a typical tool, against the Tool Shed', 'ours', 'Tool Shed', 5),
    {
      work: `Its time, against ${RELEASE.name}`,
      unit: 'ms',
      ours: ['ours', 'ms'],
      other: ['release', 'ms'],
      target: ['≤', 1.2],
    },
    {
      work: 'Its time, against no transparency log',
      unit: 'ms',
      ours: ['ours', 'ms'],
      other: ['unlogged', 'ms'],
      target: ['≤', 1.1],
    },
  ],
};
