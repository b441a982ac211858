import fs from 'node:fs';
import path from 'node:path';
import { REPO } from '../../rig.ts';

export const fixture = (name) => fs.readFileSync(path.join(REPO, 'test/fixtures/data', name));

/** The tables that `expected.R` makes, by name. */
export const TABLES = Object.fromEntries(
  ['trial', 'big', 'counts', 'sites', 'taxonomy', 'strong'].map((name) => [`${name}.csv`, fixture(`${name}.csv`)]),
);

/** The rows of CSV that has no line breaks in its cells, as objects of text. */
export function records(csv) {
  const cells = (line) =>
    [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)].map((match) => match[1] ?? match[2]);
  const [header, ...rows] = csv.trimEnd().split('\n').map(cells);
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
}

/** Runs a command that must succeed, and returns its node with the text of its output and of its notes. */
export async function made(p, command) {
  const run = await p.steno(['--json', command]);
  if (run.code !== 0) throw new Error(`${command}\n${run.stdout}${run.stderr}`);
  const node = JSON.parse(run.stdout).nodes.at(-1);
  return { ...node, notes: run.stderr, text: node.outputs[0] && p.read(node.outputs[0]) };
}

/** What R gives for a command on those tables, by column. */
export const EXPECTED = JSON.parse(fixture('expected.json').toString());

/** Numbers that agree to 9 digits. */
export const near = (numbers) => numbers.map((value) => Number(Number(value).toPrecision(9)));
