import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  between,
  copy,
  hasGrownFrom,
  isCopy,
  isHardLinked,
  isSafePath,
  isStatePath,
  isWithinAny,
  lstat,
  move,
  overwrite,
  parentOf,
  scratchName,
} from '../../system/index.ts';
import { isPin, pathsIn } from '../records/run.ts';
import type { Recorded } from '../records/step.ts';
import { asideOf } from '../store/journal.ts';
import type { Cover } from '../store/keeper.ts';
import { withOriginals } from '../store/snapshot.ts';
import type { Aside, Transaction } from '../store/transaction.ts';
import type { Trace } from '../trace/trace.ts';
import type { Source } from '../tree/source.ts';
import type { Engine, Rewritten } from './engine.ts';

/** So many ignored files beside a step's outputs are kept from it. */
const MOST_NEIGHBOURS = 200;

/** Ignored files that people may have put beside a step's outputs. Other ignored files are too many to keep. */
export function ignoredBeside({ tree }: Engine, before: Recorded | undefined): string[] {
  const own = new Set(before?.outputs.flatMap(pathsIn));
  const found = before?.outputs.filter((output) => isPin(output) && output.traced) ?? [];
  const folders = before?.rule
    ? []
    : new Set(found.map(({ path }) => parentOf(path)).filter((folder) => folder !== '.'));
  return [...folders]
    .flatMap((folder) => tree.names(folder).map((name) => `${folder}/${name}`))
    .filter((path) => !path.endsWith('/') && !own.has(path) && !tree.litter(path) && tree.ignored(path))
    .slice(0, MOST_NEIGHBOURS);
}

/**
 * Has the transaction take in what a program wrote or removed with no warning, so that a failure or an undo can take
 * it back. New files are taken in only if they `count`. Returns those whose old content was not kept.
 */
export function adoptWrites(
  project: Engine,
  transaction: Transaction,
  { snapshot, at }: Cover,
  trace: Trace,
  since: number,
  counts: (path: string) => boolean,
): string[] {
  const { root, net } = project;
  const inRemoved =
    trace.removed.size > 0
      ? [...snapshot.files.keys()].filter((path) => isWithinAny(trace.removed, path) && !lstat(join(root, path)))
      : [];
  const isNew = (path: string): boolean => {
    const born = lstat(join(root, path))?.birthtimeMs;
    return trace.created.has(path) && (!born || born >= since);
  };
  const paths = [...new Set([...trace.written, ...inRemoved])].filter(
    (path) =>
      !transaction.holds(path) &&
      !transaction.wasSetAside(path) &&
      (net.handled.get(path) ?? 0) < at &&
      !trace.disputed.has(path) &&
      !lstat(join(root, path))?.isDirectory(),
  );
  return withOriginals(project, snapshot, paths, (originals) =>
    [...originals].flatMap(([path, original]) => {
      const isThere = lstat(join(root, path)) !== undefined;
      if ('put' in original) transaction.adopt(path, original, !counts(path));
      else if (original.is === 'unknown' && !isNew(path))
        return (isThere ? counts(path) : false) ||
          (!project.tree.ignored(path) && (isThere || snapshot.files.has(path)))
          ? path
          : [];
      else if (isThere && counts(path)) transaction.adopt(path, { is: 'absent' });
      return [];
    }),
  );
}

/** Takes back what a program wrote, as far as the transaction can, so that it can be run again from the same start. */
export function rewind({ root, tree }: Engine, transaction: Transaction, { written, created, disputed }: Trace): void {
  const inPlace = new Set(transaction.asides().flatMap((aside) => (aside.inPlace && aside.saved ? aside.path : [])));
  for (const path of written) {
    const [absolute, original] = [join(root, path), transaction.originalOf(path)];
    if (disputed.has(path) || transaction.wasSetAside(path) || lstat(absolute)?.isDirectory()) continue;
    const old = inPlace.has(path) ? original : undefined;
    if (old && lstat(old)?.isFile() && lstat(absolute)?.isFile()) {
      // It keeps its inode, and so its other names.
      const scratch = asideOf(root, scratchName());
      copy(absolute, scratch);
      transaction.displace(path, scratch);
      overwrite(old, absolute);
      continue;
    }
    const isTakenBack = original !== undefined || (created.has(path) && !tree.ignored(path));
    if (isTakenBack && lstat(absolute)) transaction.displace(path);
    if (old) transaction.copyIn(path, old);
  }
}

/**
 * A program finds its outputs taken away, and so writes a plain file where a person had made a link. This puts each
 * link back, with the new content behind it. Returns the outputs that the program itself made as symlinks.
 */
export function keepLinks(
  { root, tree }: Engine,
  transaction: Transaction,
  before: Recorded | undefined,
  reads: () => string[],
): Set<string> {
  const madeLinks = new Set<string>();
  for (const { path, saved, inPlace } of transaction.asides()) {
    if (inPlace && saved) continue;
    const [old, now] = [saved ? lstat(asideOf(root, saved)) : undefined, lstat(join(root, path))];
    if (now?.isSymbolicLink()) madeLinks.add(path);
    if (!saved || !old || !now?.isFile() || now.nlink > 1) continue;
    if (isHardLinked(old) && !reads().some((each) => tree.stat(each)?.ino === old.ino)) transaction.relink(path);
    if (!old.isSymbolicLink() || before?.outputs.some((output) => output.path === path && 'target' in output)) continue;
    const target = between(root, resolve(root, dirname(path), fs.readlinkSync(asideOf(root, saved))));
    if (!isSafePath(target) || isStatePath(target) || tree.kind(target) === 'folder' || reads().includes(target))
      continue;
    transaction.copyIn(target, join(root, path));
    transaction.copyIn(path, asideOf(root, saved));
  }
  return madeLinks;
}

export const rewritten = ({ root }: Engine, transaction: Transaction, paths: readonly string[]): Rewritten[] =>
  paths.map((path) => ({ now: join(root, path), old: transaction.originalOf(path) ?? undefined }));

/** Gives their old bytes back to the outputs that are the same but for the time of the run, and returns those. */
export async function keepOldTimes(
  project: Engine,
  transaction: Transaction,
  { outputs, inputs, began }: { outputs: readonly string[]; inputs(): string[]; began: number },
): Promise<string[]> {
  const { root, plugins } = project;
  const all = rewritten(project, transaction, outputs);
  const absolute = (): string[] => inputs().map((path) => join(root, path));
  const same = all.some(({ old }) => old) ? await plugins.restamped(all, absolute, began) : [];
  for (const { old = '', now } of same) {
    const { mode } = fs.statSync(now);
    const scratch = asideOf(root, scratchName());
    copy(old, scratch);
    fs.chmodSync(scratch, mode);
    move(scratch, now);
  }
  return same.map(({ now }) => between(root, now));
}

/** Whether two versions of a file differ only within these parts. */
async function differsOnlyIn(
  { parts }: Engine,
  path: string,
  versions: string[],
  names: readonly string[],
): Promise<boolean> {
  const rests: string[] = [];
  for (const absolute of names.length > 0 && versions.every((each) => lstat(each)?.isFile()) ? versions : []) {
    const content = fs.readFileSync(absolute);
    let rest = content.toString();
    for (const name of names) {
      const part = await (await parts()).read(path, content, name);
      if (part && !part.whole) rest = rest.replace(part.text, '');
    }
    rests.push(rest);
  }
  return rests.length > 0 && rests[0] === rests[1];
}

/** The paths whose old bytes a program replaced or removed, and that are neither its own output nor committed. */
export async function onlyCopies(
  project: Engine,
  transaction: Transaction,
  { snapshot, at }: Cover,
  outputs: readonly Source[],
  isOwn: (path: string) => boolean,
): Promise<string[]> {
  const { root, tree } = project;
  const isCommitted = ({ path, changedAt = Infinity }: Aside): boolean =>
    changedAt === 0 ||
    (changedAt < at &&
      snapshot.commit !== undefined &&
      !snapshot.isPartial &&
      !snapshot.files.has(path) &&
      tree.kind(path) !== 'folder' &&
      !tree.ignored(path));
  const found: string[] = [];
  for (const aside of transaction.asides()) {
    const { path, saved, inPlace } = aside;
    if (!saved || (!inPlace && isOwn(path)) || tree.litter(path) || isCommitted(aside)) continue;
    if (transaction.wasSetAside(path)) continue;
    const [old, now] = [asideOf(root, saved), join(root, path)];
    const names = outputs.flatMap((output) => (output.path === path && output.part) || []);
    if (!isCopy(old, now) && !hasGrownFrom(old, now) && !(await differsOnlyIn(project, path, [old, now], names)))
      found.push(path);
  }
  return found;
}
