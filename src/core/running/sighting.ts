import { some } from '../../text/style.ts';
import { StenoError } from '../errors.ts';
import { between, isSafePath, isStatePath, isWithin, spelledAsOnDisk } from '../files/paths.ts';
import { file, type Source } from '../files/source.ts';
import type { Tree } from '../files/tree.ts';
import type { WorkingTree } from '../files/working-tree.ts';
import { isUntouched } from '../steps/pin.ts';
import { BLIND_SPOTS, type Pin, type Step, WAYS } from '../steps/step.ts';
import type { Context } from './context.ts';
import { pinTraced, tracedAgain } from './inputs.ts';
import { findingsOf } from './tracing/findings.ts';
import type { InProject } from './tracing/in-project.ts';
import type { Watched } from './tracing/ways.ts';

/** What a program's run was seen to read and write, beyond what was declared. */
export interface Sighting extends Pick<Step, 'looks' | 'seen' | 'best' | 'blind'> {
  inputs: Pin[];
  outputs: string[];
  unsettled: string[];
}

/** A run that ended well. */
export interface Observed {
  argv: readonly string[];
  cwd: string;
  /** Each word of the command, as an absolute path. */
  words: ReadonlySet<string>;
  tree: WorkingTree;
  watched: Watched;
  did: InProject;
  /** What was declared. */
  inputs: readonly Pin[];
  named: readonly Source[];
  /** The outputs that were found. */
  outputs: string[];
  before: Step | undefined;
  isSameCommand: boolean;
}

/** Turns what a program did into what its step's record keeps. */
export async function sightingFrom(context: Context, observed: Observed): Promise<Sighting> {
  const { root } = context;
  const { argv, cwd, words, tree, watched, did, inputs, named, outputs, before, isSameCommand } = observed;
  const { way, since } = watched;
  const isFile = (path: string): boolean =>
    isSafePath(path) && !isStatePath(path) && !path.includes('\0') && isReadable(tree, path);
  const onLine = [...words]
    .map((absolute) => between(root, absolute))
    .filter(isFile)
    .map((path) => spelledAsOnDisk(root, path));
  const isPython =
    /python|\.py\b|\b(?:uv|poetry) run\b/.test(argv.join(' ')) ||
    [...watched.activity.read.keys(), ...watched.activity.written].some((path) => path.endsWith('.pyc'));
  const all = [
    ...named.map((source) => ({ ...source, kind: tree.kind(source.path) ?? source.kind })),
    ...outputs.map(file),
  ];
  const found = await findingsOf(did, {
    root,
    tree,
    cwd,
    seen: way.seen,
    named: onLine,
    isPython,
    inputs,
    outputs: all,
  });
  const wasInPlace = new Set(isSameCommand ? before?.inputs.map(({ path }) => path) : []);
  const inPlace = outputs.filter(
    (path) => (did.read.has(path) && !did.created.has(path)) || (wasInPlace.has(path) && tree.kind(path)),
  );
  const pins = await pinTraced(context, [
    ...found.read,
    ...inPlace.filter((path) => !inputs.some((pin) => pin.path === path)),
  ]);
  const hasMoved = (path: string): boolean =>
    (tree.stat(path)?.[way.seen === 'trace' ? 'ctimeMs' : 'mtimeMs'] ?? 0) >= since &&
    (tree.stat(path)?.ctimeMs ?? 0) >= since;
  // If it changed during the last run too, the program itself is what changes it.
  const disputed = [...did.disputed].filter(
    (path) =>
      !named.some((output) => isWithin(output.path, path)) &&
      !outputs.includes(path) &&
      !before?.unsettled?.includes(path),
  );
  const seen: Sighting = {
    inputs: pins,
    outputs,
    unsettled: [...found.read.filter(hasMoved), ...disputed, ...found.behind.locks],
    seen: way.seen,
    looks: found.looks,
    blind: found.blind,
  };
  if (found.behind.names.length > 0) {
    const message = `${some(found.behind.names)} is installed at another version than ${some(found.behind.locks)} gives.`;
    context.emit({
      type: 'warning',
      error: new StenoError(
        'Packages behind',
        message,
        'The step stays stale. Install from the lock file, then: steno refresh',
      ),
    });
  }
  return isSameCommand && before ? keepStronger(context, before, seen) : seen;
}

function isReadable(tree: Tree, path: string): boolean {
  try {
    return tree.kind(path) === 'file' && !tree.litter(path);
  } catch {
    // Any word of a command is tried here, and most are not paths.
    return false;
  }
}

/** A weaker way never drops what a stronger one recorded. */
async function keepStronger(context: Context, before: Step, now: Sighting): Promise<Sighting> {
  const best = before.best ?? before.seen ?? 'declared';
  if (WAYS.indexOf(best) <= WAYS.indexOf(now.seen ?? 'declared')) return now;
  const held = await tracedAgain(context, before);
  const known = new Set([...held.looks, ...held.pins].map(({ path }) => path));
  const inputs = [...held.pins, ...now.inputs.filter(({ path }) => !known.has(path))].sort((a, b) =>
    a.path < b.path ? -1 : 1,
  );
  const olds = new Map(before.inputs.map((pin) => [pin.path, pin]));
  // With the same files as that run had, this one did what that one was seen to do.
  const isAsBefore =
    before.inputs.every((pin) => pin.kind || isUntouched(context.project.tree, pin)) &&
    held.pins.every((pin) => olds.has(pin.path));
  return {
    ...now,
    ...(isAsBefore
      ? { seen: before.seen, best: before.best, inputs: held.pins, looks: held.looks }
      : { best, inputs, looks: [...held.looks, ...(now.looks ?? []).filter(({ path }) => !known.has(path))] }),
    blind: BLIND_SPOTS.filter((spot) => before.blind?.includes(spot) || now.blind?.includes(spot)),
  } as Sighting;
}
