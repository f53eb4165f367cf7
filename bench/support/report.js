import { arch, cpus, totalmem, type } from 'node:os';
import { format } from 'prettier';
import { CONNECTIONS } from './load.js';

const figure = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format;

export function describeHardware() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${cpus().length} cores of ${cpus()[0].model}, ${memory}, ${type()} ${arch()}, Node ${process.version}`;
}

export function markdown({ date, hardware, loadAverage, options, notes, rows }) {
  const lines = rows.flatMap((row) => row.lines);
  const errors = new Set(lines.flatMap(({ error }) => error?.replace(/\s+/g, ' ').slice(0, 300) ?? []));
  const text = [
    '| Work | Galaxy Shed | Compared with | Result | Range | Target | Met |',
    '| - | -: | -: | -: | -: | -: | - |',
    ...lines.map((line) => `| ${cellsOf(line).join(' | ')} |`),
    '',
    `- ${date.slice(0, 10)}, on ${hardware}. Load average at the start: ${figure(loadAverage)}.`,
    `- Rounds: ${options.rounds}, of ${options.seconds} s, with ${CONNECTIONS} connections.`,
    ...notes.map((note) => `- ${note}`),
    ...[...errors].map((error) => `- Not measured. ${error}`),
  ];
  return format(text.join('\n'), { parser: 'markdown' });
}

function cellsOf({ work, unit, ours, other, result, byRound, target, met, error }) {
  const raw = [ours, other].map((value) => (value === undefined ? '' : `${figure(value)} ${unit}`));
  const suffix = other === undefined && !error ? ` ${unit}` : '×';
  const bound = target ? `${target.join(' ')}${error ? '' : suffix}` : '';
  if (error) return [work, ...raw, 'not measured', '', bound, ''];
  const range = `${figure(Math.min(...byRound))}–${figure(Math.max(...byRound))}`;
  return [work, ...raw, `${figure(result)}${suffix}`, range, bound, target ? (met ? 'yes' : '**no**') : ''];
}
