// How each tool is set up for the project's generators, and how it is asked.
import { stringify } from 'yaml';
import type { Generator } from './project.ts';

export interface Tool {
  name: string;
  /** Prints its version, and fails if it is not installed. */
  version: string;
  files: Record<string, string>;
  /** Shell lines that run once, before the first update. */
  setUp: string[];
  update: string;
  /** Runs no generator, and fails if one needs to run. */
  check?: string;
}

/** Each generator notes outside the project that it ran, since the tools report that in different ways. */
export const logged = ({ name, line }: Generator): string => `echo ${name} >> $HOME/ran.log; ${line}`;
export const runAll = (generators: Generator[]): string => generators.map(({ line }) => line).join(' && ');

const stage = (each: Generator): object => ({
  cmd: logged(each),
  deps: each.inputs,
  // Without this DVC has git ignore the output, and keeps it in its own cache.
  outs: [{ [each.output]: { cache: false } }],
});

const rule = (each: Generator): string => `
rule ${each.name}:
    input: ${each.inputs.map((path) => (path === 'pages' ? 'sorted(glob("pages/*.md"))' : `"${path}"`)).join(', ')}
    output: ${each.output === 'site' ? 'directory("site")' : `"${each.output}"`}
    ${each.variable ? `params: os.environ["${each.variable}"]` : ''}
    shell: "${logged(each)}"
`;

const snakefile = (generators: Generator[]): string => `import os
from glob import glob

rule all:
    input: ${generators.map(({ output }) => `"${output}"`).join(', ')}
${generators.map(rule).join('')}`;

// Vite Task's manual says to exclude what a task both writes and reads.
const TRACKED = [{ auto: true }, '!build', '!build/**', '!cache', '!cache/**', '!**/__pycache__', '!**/__pycache__/**'];
const task = (each: Generator, generators: Generator[]): object => ({
  command: logged(each),
  input: [...TRACKED, `!${each.output}`, `!${each.output}/**`],
  output: TRACKED,
  env: each.variable ? [each.variable] : [],
  dependsOn: generators.filter(({ output }) => each.inputs.includes(output)).map(({ name }) => name),
});

const byName = (generators: Generator[], describe: (each: Generator, all: Generator[]) => object): object =>
  Object.fromEntries(generators.map((each) => [each.name, describe(each, generators)]));
const tasks = (generators: Generator[]): object => ({
  ...byName(generators, task),
  all: { command: 'true', dependsOn: generators.map(({ name }) => name) },
});

export const toolsFor = (generators: Generator[]): Tool[] => [
  {
    name: 'steno',
    version: 'steno --version',
    files: {},
    setUp: generators.map((each) => `steno run '${logged(each)}'`),
    update: 'steno refresh',
    check: 'steno stale --check',
  },
  {
    name: 'DVC',
    version: 'dvc --version',
    files: { 'dvc.yaml': stringify({ stages: byName(generators, stage) }) },
    setUp: ['dvc init -q'],
    update: 'dvc repro',
    check: 'dvc status -q',
  },
  {
    name: 'Snakemake',
    version: 'snakemake --version',
    files: { Snakefile: snakefile(generators) },
    setUp: [],
    update: 'snakemake --cores 1',
    check: 'snakemake --cores 1 --dry-run 2>&1 | grep -q "Nothing to be done"',
  },
  {
    name: 'Vite Task',
    version: 'vp --version',
    files: { 'vite.config.mjs': `export default ${JSON.stringify({ run: { tasks: tasks(generators) } })};\n` },
    setUp: [],
    update: 'vp run all',
  },
  {
    name: '`git diff`',
    version: 'git --version',
    files: {},
    setUp: [runAll(generators), 'git add -A'],
    // When the check passes, nobody is told to commit anything.
    update: `${generators.map((each) => `(${logged(each)})`).join(' && ')} && if git diff --exit-code; then git clean -fdq; fi`,
  },
];
