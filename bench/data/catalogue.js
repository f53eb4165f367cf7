/** What the generated shed holds. Everything follows from an installable's number. */
import { coinedWord, commonWord, fractions, skewed, words } from './words.js';

export const SIZES = { small: 1000, large: 10_000 };
export const OWNERS = Array.from({ length: 300 }, (_, number) => `${coinedWord(200_000 + number)}-lab`);
export const LARGE_SUITE = { owner: 'admin', name: 'suite_large', members: 300 };

// These average ten.
const REVISION_COUNTS = [3, 12, 1, 20, 7, 2, 26, 9, 5, 15];
export const MOST_REVISIONS = Math.max(...REVISION_COUNTS);

/** `upTo` is the share of installables with this shape or an earlier one. `files` counts those of test data. */
export const SHAPES = [
  { upTo: 0.25, type: 'tool', tools: 1, files: 1, kib: 4 },
  { upTo: 0.78, type: 'tool', tools: 1, files: 4, kib: 48 },
  { upTo: 0.89, type: 'tool', tools: 3, files: 15, kib: 200 },
  { upTo: 0.93, type: 'tool', tools: 8, files: 30, kib: 500 },
  { upTo: 0.94, type: 'tool', tools: 21, files: 68, kib: 1000 },
  { upTo: 1, type: 'suite' },
];

export function installable(number) {
  const [shapeDraw, ownerDraw, topicDraw, downloadsDraw, ...tagDraws] = fractions(`installable ${number}`, 6);
  const shape = SHAPES.find(({ upTo }) => shapeDraw < upTo);
  const [program, topic] = [coinedWord(number), commonWord(topicDraw)];
  return {
    shape,
    program,
    topic,
    owner: OWNERS[skewed(ownerDraw ** 2, OWNERS.length)],
    name: `${shape.type === 'suite' ? 'suite_' : ''}${program}_${topic}`,
    synopsis: [program, topic, ...words(`synopsis ${number}`, 6)].join(' '),
    description: words(`description ${number}`, 40).join(' '),
    major: 1 + (number % 9),
    revisions: REVISION_COUNTS[number % REVISION_COUNTS.length],
    downloads: skewed(downloadsDraw, 5000),
    tagDraws,
  };
}

/** The median tool: seven files, an archive of 30 KB, three revisions. */
export function typicalTool(name, revisions = 3) {
  return { ...installable(0), shape: SHAPES[1], name, revisions };
}

/** What someone might type to find it: its program, its topic, or two words of its synopsis. */
export function searchesFor({ program, topic, synopsis }) {
  return [program, topic, synopsis.split(' ').slice(1, 3).join(' ')];
}
