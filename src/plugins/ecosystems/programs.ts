import { spawnSync } from 'node:child_process';
import { join, posix } from 'node:path';
import type { Observation } from '../../core/index.ts';
import { between, ifReadable, isSafePath } from '../../system/index.ts';
import type { KnownTool } from './ecosystem.ts';
import { findAgain, interpreterOf } from './find-program.ts';
import { exists, slashed } from './installed.ts';
import { ECOSYSTEMS } from './table.ts';

/** The shell and its everyday utilities, where the system keeps them. */
const EVERYDAY = new RegExp(
  `^(?:/usr)?/s?bin/(?:${`sh bash dash ash zsh ksh busybox env [gm]?awk sed [ef]?grep find xargs cmp diff git which getconf ldd
  \\[ test true false echo printf printenv expr seq sleep timeout yes date cat tac head tail sort uniq cut paste join comm tr wc
  nl od rev fold fmt split shuf tee base64 cksum md5sum sha\\d+sum ls stat du df cp mv rm ln mkdir rmdir mktemp touch chmod
  install dd truncate basename dirname readlink realpath pwd id whoami uname hostname nproc nice nohup kill ps tput locale`
    .split(/\s+/)
    .join('|')})$`,
);

/** A version manager's stand-in, whose answer depends on where it is asked. */
const SHIM = /\/(?:shims|\.cargo\/bin|\.volta\/bin)\//;

export interface Program {
  /** Absolute, with forward slashes. */
  path: string;
  /** It is a file of the project, and so an input. */
  isProjects: boolean;
  /** The command line names it. */
  isNamed: boolean;
}

/** The words of a command line that stand where a program does. */
function commandWords(argv: readonly string[]): string[] {
  const line = /(?:^|\/)(?:ba|da|z)?sh$/.test(argv[0] ?? '') && /^-\w*c$/.test(argv[1] ?? '') ? argv[2] : undefined;
  const commands = line?.split(/[;|&(){}`\n]/).map((each) => each.trim().split(/\s+/)) ?? [argv];
  const isPrefix = (word: string): boolean => /^(?:\w+=.*|!|if|then|else|do|while|env|exec|time|nice)$/.test(word);
  return commands.flatMap((words) => words.find((word) => !isPrefix(word))?.replace(/["']/g, '') || []);
}

const known = new WeakMap<Observation, Program[]>();

/** The programs that a run started, less the everyday ones. Where no tracer tells, those of its command line. */
export function programsOf(observation: Observation): Program[] {
  const { root, cwd, argv, machine, trace, tracer } = observation;
  const before = known.get(observation);
  if (before) return before;
  const words = commandWords(argv);
  const started = tracer.followsProcesses
    ? [...(trace.whole?.programs ?? [])].filter((path) => !trace.whole?.written.has(path))
    : words.flatMap((word) => findAgain(word, join(root, cwd), machine.env) ?? []);
  const programs = [...new Set(started)]
    .filter((path) => !EVERYDAY.test(path) && !/^\/(?:proc|dev)\//.test(path) && exists(path))
    .map((path) => ({
      path,
      isProjects: isSafePath(between(root, path)) && !observation.isInstalled(path),
      isNamed: words.some((word) => posix.basename(slashed(word)) === nameOfProgram(path)),
    }));
  known.set(observation, programs);
  return programs;
}

export const nameOfProgram = (path: string): string => posix.basename(path).replace(/\.(?:exe|cmd|bat)$/i, '');

function ask(
  path: string,
  { ask: args = ['--version'], says }: KnownTool,
  { root, cwd, machine }: Observation,
): string {
  const { status, stdout, stderr } = spawnSync(path, args, {
    cwd: join(root, cwd),
    env: { ...machine.env, LC_ALL: 'C' },
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    timeout: 10_000,
  });
  const pattern = says ?? /(\d+\.\d+(?:\.\d+)*(?:-(?:alpha|beta|rc|dev|nightly)[\w.]*)?)/;
  return (status === 0 && pattern.exec(`${stdout}\n${stderr}`)?.[1]) || '';
}

const shimAnswers = new Map<string, { at: number; version: string }>();

function versionOf(path: string, tool: KnownTool, observation: Observation): string {
  const { memo } = observation.machine;
  // A script may stay as it is while the program behind it changes.
  const isWrapper =
    SHIM.test(path) || memo(path, 'script', (absolute) => ifReadable(() => interpreterOf(absolute)) ?? '') !== '';
  if (!isWrapper) return memo(path, 'version', () => ask(path, tool, observation));
  const key = `${path} ${observation.root} ${observation.cwd}`;
  // The steps of one refresh share an answer, and a watch asks again.
  if (Date.now() - (shimAnswers.get(key)?.at ?? 0) > 5000)
    shimAnswers.set(key, { version: ask(path, tool, observation), at: Date.now() });
  return shimAnswers.get(key)?.version ?? '';
}

/** The known tools among a run's programs. The version is empty where it could not be asked for. */
export function knownTools(observation: Observation): (KnownTool & { version: string })[] {
  const { root, tree, isLaunched } = observation;
  // A project's own `./go` or `./make` is an unknown program.
  const programs = programsOf(observation).filter(
    ({ path, isProjects }) => !isProjects || tree.ignored(between(root, path)),
  );
  const paths = programs.map(({ path }) => path);
  if (paths.length === 0) return [];
  return ECOSYSTEMS.flatMap(({ tools = [] }) => tools).flatMap((tool) => {
    const named = (tool.programs ?? [tool.name]).map((name) => paths.filter((path) => plain(path) === name));
    const all = named.find((each) => each.length > 0) ?? [];
    const direct = all.filter((path) => !SHIM.test(path));
    // The file at that path on this machine may not be the worker's.
    const versions = (direct.length > 0 ? direct : all).map((path) =>
      isLaunched ? '' : versionOf(path, tool, observation),
    );
    return [...new Set(versions)].map((version) => ({ ...tool, version }));
  });
}

/** `python3.12` is `python`, and `gcc-13` is `gcc`. */
const plain = (path: string): string => nameOfProgram(path).replace(/-?\d+(?:\.\d+)*$/, '');
