import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { filePin } from '../../src/core/records/run.ts';
import { nodeId, recorded, recordPath, stepWith } from '../../src/core/records/step.ts';
import { printRecord } from '../../src/core/records/step-file.ts';
import { newGraph } from '../../src/shorthand/history/history-format.ts';
import { sha256 } from '../../src/system/digest.ts';
import { toJson } from '../../src/system/json.ts';
import { type Bench, once, REPOSITORY, writeFiles } from './measure.ts';

/** Chains of `cp` steps, each from a source file of its own. */
export interface Shape {
  chains: number;
  length: number;
}

interface Copy {
  name: string;
  from: string;
  to: string;
  /** The step before it in its chain. */
  after: string | undefined;
  content: string;
}

const pathOf = (chain: number, place: number): string => `data/c${chain}/s${place}.txt`;

function copies({ chains, length }: Shape): Copy[] {
  return Array.from({ length: chains * length }, (_, index) => {
    const [chain, place] = [Math.floor(index / length), (index % length) + 1];
    const after = place > 1 ? `c${chain}s${place - 1}` : undefined;
    return {
      name: `c${chain}s${place}`,
      from: pathOf(chain, place - 1),
      to: pathOf(chain, place),
      after,
      content: `chain ${chain}\n`,
    };
  });
}

let edits = 0;

/** Gives the first sources content that no tool has seen, so that no cache can answer. */
export function editSources(folder: string, count: number): void {
  edits++;
  for (let chain = 0; chain < count; chain++)
    fs.writeFileSync(join(folder, pathOf(chain, 0)), `chain ${chain}, edit ${edits}\n`);
}

export function commit(cwd: string): void {
  const git = ['git', '-c', 'user.name=bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0'];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    ['commit', '-qm', 'workload'],
  ])
    once({ argv: [...git, ...args], cwd });
}

function folderWith(bench: Bench, shape: Shape, files: Record<string, string>): string {
  // Sources come first, so that no output is older than its input.
  const folder = bench.scratch(
    Object.fromEntries(copies(shape).flatMap(({ from, after, content }) => (after ? [] : [[from, content]]))),
  );
  writeFiles(folder, { ...Object.fromEntries(copies(shape).map(({ to, content }) => [to, content])), ...files });
  return folder;
}

/** The records that `steno run` writes, without the wait for 10,000 commands. */
export function stenoProject(bench: Bench, shape: Shape, isTraced = false): string {
  const records = copies(shape).flatMap(({ from, to, content }, index) => {
    const command = `run ${isTraced ? '' : '--no-trace '}-i ${from} -o ${to} -- cp ${from} ${to}`;
    const [input, output] = [filePin(from, sha256(content)), filePin(to, sha256(content))];
    const method = {
      kind: 'run' as const,
      command,
      argv: ['cp', from, to],
      ...(!isTraced && { trace: false as const }),
    };
    const run = { by: { id: nodeId(index + 1), raw: command }, facts: [input], outputs: [output] };
    const step = { ...stepWith(method, [input], [output]), file: recordPath(to), runFiles: [] };
    return printRecord(recorded(step, { is: 'ran', run }));
  });
  const folder = folderWith(bench, shape, { ...Object.fromEntries(records), '.steno/graph.json': toJson(newGraph()) });
  commit(folder);
  return folder;
}

const lastSteps = (shape: Shape): Copy[] => copies(shape).filter((_, index) => (index + 1) % shape.length === 0);

/** `before` goes before each command. */
export function makeProject(bench: Bench, shape: Shape, before = ''): string {
  const rules = copies(shape).map(({ from, to }) => `${to}: ${from}\n\t${before}cp ${from} ${to}\n`);
  const all = copies(shape).map(({ to }) => to);
  return folderWith(bench, shape, { Makefile: `.PHONY: all\nall: ${all.join(' ')}\n${rules.join('')}` });
}

export function ninjaProject(bench: Bench, shape: Shape): string {
  const builds = copies(shape).map(({ from, to }) => `build ${to}: cp ${from}\n`);
  const cwd = folderWith(bench, shape, { 'build.ninja': `rule cp\n  command = cp $in $out\n${builds.join('')}` });
  once({ argv: ['ninja'], cwd });
  return cwd;
}

/** The files that `dvc repro` leaves, which would take it most of an hour. Outputs are kept in git, as steno's are. */
export function dvcProject(bench: Bench, shape: Shape): string {
  const stagesOf = (stage: (copy: Copy) => object): object =>
    Object.fromEntries(copies(shape).map((copy) => [copy.name, { cmd: `cp ${copy.from} ${copy.to}`, ...stage(copy) }]));
  const pinned = (path: string, content: string): object[] => [
    { path, hash: 'md5', md5: createHash('md5').update(content).digest('hex'), size: content.length },
  ];
  const cwd = folderWith(bench, shape, {
    'dvc.yaml': toJson({ stages: stagesOf(({ from, to }) => ({ deps: [from], outs: [{ [to]: { cache: false } }] })) }),
    'dvc.lock': toJson({
      schema: '2.0',
      stages: stagesOf(({ from, to, content }) => ({ deps: pinned(from, content), outs: pinned(to, content) })),
    }),
  });
  commit(cwd);
  once({ argv: ['dvc', 'init', '-q'], cwd });
  return cwd;
}

export function snakemakeProject(bench: Bench, shape: Shape): string {
  const rules = Array.from({ length: shape.length }, (_, place) => {
    const [from, to] = [place, place + 1].map((each) => `data/c{chain}/s${each}.txt`);
    return `rule s${place + 1}:\n    input: "${from}"\n    output: "${to}"\n    shell: "cp {input} {output}"\n`;
  });
  const all = `rule all:\n    input: expand("data/c{chain}/s${shape.length}.txt", chain=range(${shape.chains}))\n`;
  return folderWith(bench, shape, { Snakefile: [all, ...rules].join('\n') });
}

export function turboProject(bench: Bench, shape: Shape): string {
  const task = ({ name, from, to, after }: Copy): [string, object] => [
    name,
    { inputs: [from], outputs: [to], dependsOn: after ? [after] : [] },
  ];
  const scripts = Object.fromEntries(copies(shape).map(({ name, from, to }) => [name, `cp ${from} ${to}`]));
  const folder = folderWith(bench, shape, {
    'package.json': toJson({ name: 'workload', packageManager: 'npm@10.0.0', scripts }),
    'package-lock.json': toJson({ name: 'workload', lockfileVersion: 3, packages: {} }),
    'turbo.json': toJson({
      tasks: {
        ...Object.fromEntries(copies(shape).map(task)),
        all: { dependsOn: lastSteps(shape).map(({ name }) => name) },
      },
    }),
    '.gitignore': '.turbo\n',
  });
  commit(folder);
  return folder;
}

export function wireitProject(bench: Bench, shape: Shape): string {
  const task = ({ name, from, to, after }: Copy): [string, object] => [
    name,
    { command: `cp ${from} ${to}`, files: [from], output: [to], dependencies: after ? [after] : [] },
  ];
  const wireit = {
    ...Object.fromEntries(copies(shape).map(task)),
    all: { dependencies: lastSteps(shape).map(({ name }) => name) },
  };
  return folderWith(bench, shape, {
    'package.json': toJson({
      name: 'workload',
      scripts: Object.fromEntries(Object.keys(wireit).map((name) => [name, 'wireit'])),
      wireit,
    }),
  });
}

/** turbo's own program, without the Node script that npm puts before it. */
export function turboProgram(): string {
  const name = `${process.platform}-${process.arch === 'x64' ? '64' : process.arch}`;
  const places = [`@turbo/${name}`, `turbo-${name}`].map((each) => join(REPOSITORY, 'node_modules', each, 'bin/turbo'));
  return places.find((path) => fs.existsSync(path)) ?? join(REPOSITORY, 'node_modules/.bin/turbo');
}
