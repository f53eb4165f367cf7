import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const PRINT_HELPS = fileURLToPath(new URL('print-helps.js', import.meta.url));

interface Help {
  /** Each subcommand, with the alias that the help shows. */
  subcommands: string[];
  /** Each spelling of a flag, such as `--dest <>`, and each of its choices, such as `--format <> csl`. */
  flags: string[];
  fewestArguments: number;
  mostArguments: number;
}

/** The help of each command, by its words, such as `shed source add`. */
export type Commands = Record<string, Help>;

export async function readCommands(root: string) {
  const commands: Commands = {};
  for (let level = ['shed']; level.length > 0;) {
    const { stdout } = await promisify(execFile)(process.execPath, [PRINT_HELPS, root, ...level], { env: {} });
    for (const [index, text] of JSON.parse(stdout).entries()) commands[level[index]] = parseHelp(text);
    level = level.flatMap((command) => commands[command].subcommands.map((name) => `${command} ${name}`));
  }
  return commands;
}

export function parseHelp(text: string): Help {
  // A description that is wrapped goes on in lines that are indented further than any entry.
  const [usage, ...sections] = text.replace(/\n {7,}/g, ' ').split('\n\n');
  const entriesUnder = (heading: RegExp) =>
    sections.filter((section) => heading.test(section)).flatMap((section) => section.trim().split(/\n +/).slice(1));
  const commands = usage.includes('[command]') ? entriesUnder(/^(?!Options|Arguments|Examples).+:\n/) : [];
  const parameters = usage.match(/<.+?>|\[(?!options]|command]).+?]/g) ?? [];
  return {
    subcommands: commands.flatMap((entry) => entry.split(' ')[0].split('|')).filter((name) => name !== 'help'),
    flags: entriesUnder(/^Options:/).flatMap(flagsOf),
    fewestArguments: parameters.filter((parameter) => parameter.startsWith('<')).length,
    mostArguments: parameters.some((parameter) => parameter.includes('...')) ? Infinity : parameters.length,
  };
}

function flagsOf(entry: string) {
  const [, names, bracket] = /^(-[\w-]+(?:, -[\w-]+)*)(?: ([<[]))?/.exec(entry)!;
  const value = { '<': ' <>', '[': ' []' }[bracket] ?? '';
  const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(entry)?.[1].match(/[^", ]+/g) ?? [];
  return names.split(', ').flatMap((name) => [name + value, ...choices.map((choice) => `${name}${value} ${choice}`)]);
}

export function brokenCommands(released: Commands, current: Commands) {
  return Object.entries(released).flatMap(([command, before]) => {
    const now = current[command];
    if (!now) return [`${command} is gone`];
    return [
      ...before.flags.filter((flag) => !now.flags.includes(flag)).map((flag) => `${command} ${flag} is gone`),
      ...(now.fewestArguments > before.fewestArguments ? [`${command} needs more arguments`] : []),
      ...(now.mostArguments < before.mostArguments ? [`${command} takes fewer arguments`] : []),
    ];
  });
}
