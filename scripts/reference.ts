// Writes docs/reference.md from the tables that dispatch, help and completion use. `--print` prints it instead.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMANDS, EXECUTORS } from '../src/app/commands.ts';
import { commandRows, executorRows, GLOBAL_OPTIONS, modifierUsage } from '../src/app/help-text.ts';
import type { Executor } from '../src/shorthand/context.ts';
import { COMMON, titleOf } from '../src/shorthand/language/modifiers.ts';
import { type CommandSpec, usageOf } from '../src/shorthand/language/options.ts';
import { groupBy } from '../src/system/index.ts';
import { code } from '../src/text/markdown.ts';
import { REPOSITORY } from './bundle/places.ts';

function table(rows: readonly (readonly string[])[]): string {
  const lines = rows.map(
    ([name = '', about = '']) =>
      `| ${[code(name), about.replaceAll('<', '&lt;')].map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`,
  );
  return rows.length > 0 ? ['| takes | meaning |', '|---|---|', ...lines].join('\n') : '';
}

type Row = readonly string[];

const optionsOf = (spec: CommandSpec): Row[] => [
  ...Object.entries(spec.options ?? {}).map(([name, { short, value, about }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
    about,
  ]),
  ...commandRows(spec),
];

/** Says once each row that several entries have. Where one name has two meanings, that is the more usual one. */
function sharing(tables: readonly Row[][]): { rows: Row[]; rest(own: readonly Row[]): string[] } {
  const alike = [...groupBy(tables.flat(), (row) => row.join('\0')).values()].filter(({ length }) => length > 1);
  const shared = new Map(alike.sort((a, b) => a.length - b.length).map(([row = []]) => [row[0], row]));
  const isShared = ([name, about]: Row): boolean => shared.get(name)?.[1] === about;
  return {
    rows: [...shared.values()].sort(([a = ''], [b = '']) => (a < b ? -1 : 1)),
    rest(own) {
      const names = own.filter(isShared).map(([name = '']) => code(name));
      return [table(own.filter((row) => !isShared(row))), names.length > 0 ? `Shared: ${names.join(', ')}` : ''];
    },
  };
}

const [ofCommands, ofVerbs] = [sharing(COMMANDS.map(optionsOf)), sharing(EXECUTORS.map(executorRows))];

function executor(each: Executor): string[] {
  return [
    `### ${code(titleOf(each) + (each.target ?? ''))}`,
    `${each.about}. Example: ${code(each.example)}`,
    ...ofVerbs.rest(executorRows(each)),
  ];
}

function command(spec: CommandSpec): string[] {
  const example = spec.example ? ` Example: ${code(spec.example)}` : '';
  return [`### ${spec.name}`, code(usageOf(spec)), `${spec.about}.${example}`, ...ofCommands.rest(optionsOf(spec))];
}

const groups = [...new Set(COMMANDS.map(({ group }) => group))];
const blocks = [
  '# Reference',
  'Generated from the code by `npm run reference`. `steno help NAME` shows the same. [The language](language.md) explains the shorthand.',
  '## Options',
  table(GLOBAL_OPTIONS),
  'Several commands share these, and list them as shared:',
  table(ofCommands.rows),
  ...groups.flatMap((group) => [
    `## Commands: ${group}`,
    ...COMMANDS.filter((spec) => spec.group === group).flatMap(command),
  ]),
  '## Built-in verbs',
  'Every verb also takes:',
  table(Object.entries(COMMON).map(([name, spec]) => [modifierUsage(name, spec), spec.about])),
  'Several verbs share these, and list them as shared:',
  table(ofVerbs.rows),
  ...EXECUTORS.toSorted((a, b) => (a.verb < b.verb ? -1 : Number(a.verb > b.verb))).flatMap(executor),
];
const text = `${blocks.filter(Boolean).join('\n\n')}\n`;

if (process.argv.includes('--print')) process.stdout.write(text);
else writeFileSync(join(REPOSITORY, 'docs/reference.md'), text);
