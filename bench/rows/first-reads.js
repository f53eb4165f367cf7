/** Today's build against the first release, on the same data and with the cache off. */
import { RELEASE } from '../servers/release.js';
import { rates } from './lines.js';
import { WORK } from './scale.js';

const TARGETS = { 'install info': 4, 'revision reads': 3, 'the first page of the list': 3, search: undefined };

const SHEDS = {
  ours: (lab) => lab.uncachedShed(),
  [RELEASE.name]: (lab) => lab.releasedShed({ SHED_CACHE_MIB: '0' }),
};

export const firstReads = {
  contestants: Object.fromEntries(
    Object.keys(TARGETS).flatMap((work) =>
      Object.entries(SHEDS).map(([side, shedOf]) => [
        `${work}, ${side}`,
        async (lab) => lab.load((await shedOf(lab)).url, WORK[work](await lab.revisions('large'))),
      ]),
    ),
  ),
  lines: Object.entries(TARGETS).map(([work, least]) =>
    rates(`Uncached: ${work}, against ${RELEASE.name}`, `${work}, ours`, `${work}, ${RELEASE.name}`, least),
  ),
};
