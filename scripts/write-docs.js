// Writes the tables that come from code into docs/. With --check, fails if one is stale instead.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { OidcVariables } from '../dist/src/platform/config/oidc-variables.js';
import { Variables } from '../dist/src/platform/config/variables.js';
import { ERRORS, WARNINGS } from '../dist/src/formats/errors/catalogue.js';

const code = (text) => `\`${text}\``;

function table(heads, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replace(/[|<]/g, '\\$&')).join(' | ')} |`;
  return [heads, heads.map(() => '---'), ...rows].map(line).join('\n');
}

function settingRow([name, field]) {
  const { description, defaultText } = field.meta();
  const value = field.safeParse(undefined).data;
  return [code(name), description, defaultText ?? (value === undefined ? 'none' : code(value))];
}

const SETTINGS = [
  ...Object.entries(Variables.shape),
  ...Object.entries(OidcVariables.shape).map(([name, field]) => [`SHED_OIDC_<NAME>_${name}`, field]),
];

const TABLES = {
  'docs/settings.md': {
    settings: table(['Setting', 'Meaning', 'Default'], SETTINGS.map(settingRow)),
  },
  'docs/errors.md': {
    errors: table(
      ['Code', 'Status', 'Meaning', 'What to do'],
      Object.entries(ERRORS).map(([name, entry]) => [code(name), entry.status ?? 'CLI', entry.title, entry.advice]),
    ),
    warnings: table(
      ['Code', 'Meaning', 'What to do'],
      Object.entries(WARNINGS).map(([name, entry]) => [code(name), entry.title, entry.advice]),
    ),
  },
};

for (const [path, tables] of Object.entries(TABLES)) {
  const before = readFileSync(path, 'utf8');
  const filled = before.replace(/(<!-- generated: (\w+) -->).*?(<!-- end -->)/gs, (_, start, name, end) =>
    [start, tables[name], end].join('\n\n'),
  );
  const after = await format(filled, { ...(await resolveConfig(path)), filepath: path });
  if (after === before) continue;
  if (!process.argv.includes('--check')) writeFileSync(path, after);
  else {
    console.error(`${path} is stale. Run \`npm run docs\`.`);
    process.exitCode = 1;
  }
}
