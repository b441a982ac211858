import { StenoError } from '../errors.ts';
import { isLfsPointer } from '../files/digest.ts';
import { isWithin, linkTarget } from '../files/paths.ts';
import { file, HEADINGS_PART, label, type Source } from '../files/source.ts';
import { canReach, type Tree } from '../files/tree.ts';
import { lookAgain, submoduleLook } from '../steps/looks.ts';
import { filesIn, pinOf } from '../steps/pin.ts';
import { isInPlace, type Look, type Pin, type Step } from '../steps/step.ts';
import type { Context } from './context.ts';
import type { Job } from './plan.ts';

/** A part's text is kept in a link's record up to this length. */
const MAX_PART_TEXT = 32_000;

export async function pinInputs(
  { project, root }: Context,
  inputs: readonly Source[],
  outputs: readonly Source[],
): Promise<Pin[]> {
  const pins: Pin[] = [];
  for (const source of new Map(inputs.map((each) => [label(each), each])).values()) {
    // A step that was recorded before its input existed could only guess whether that is a folder.
    const isFolder = source.kind === 'file' && !source.part && project.tree.kind(source.path) === 'folder';
    const pin = await pinOf(project, isFolder ? { ...source, kind: 'folder' } : source, outputs);
    if (!pin)
      throw new StenoError(
        'File not found',
        label(source),
        'Bring it back, or run the command again with its new name.',
      );
    const target = source.kind === 'glob' ? undefined : linkTarget(root, source.path);
    pins.push(target === undefined ? pin : { ...pin, target });
  }
  return pins;
}

/** Adds to each pin of a part the text that it has now. */
export async function quoteParts(
  { project }: Context,
  pins: Pin[],
  redact: (text: string, path: string) => string,
): Promise<void> {
  for (const pin of pins) {
    const content = pin.part === undefined || pin.kind ? undefined : await project.tree.read(pin.path);
    const part = content && (await (await project.parts()).read(pin.path, content, pin.part ?? ''));
    if (part && part.text.length <= MAX_PART_TEXT) pin.text = redact(part.text.replaceAll('\r\n', '\n'), pin.path);
  }
}

/** A pointer has the hash of the file that it stands for, so what was made from its text would pass for fresh. */
export async function refusePointers({ project: { tree } }: Context, inputs: readonly Pin[]): Promise<void> {
  for (const [path] of inputs.flatMap(filesIn)) {
    const size = tree.stat(path)?.size ?? 0;
    const bytes = size > 120 && size < 1024 ? await tree.read(path) : undefined;
    if (bytes && isLfsPointer(bytes)) {
      throw new StenoError(
        'File not fetched',
        `${path} is a Git LFS pointer.`,
        'Fetch its content first: git lfs pull',
      );
    }
  }
}

/** What an earlier run was seen to depend on, as it stands now. What is gone is left out, and what has appeared is read. */
export async function tracedAgain(context: Context, step: Step): Promise<{ pins: Pin[]; looks: Look[] }> {
  const { tree } = context.project;
  const isOwn = (path: string): boolean => isInPlace(step.outputs, { path });
  const looks: Look[] = [];
  const paths = step.inputs.filter(({ traced, part }) => traced && part === undefined).map(({ path }) => path);
  for (const look of step.looks ?? []) {
    const now = await lookAgain(tree, look, isOwn);
    if (now) looks.push(now);
    else if (look.saw === 'absent' || look.saw === 'unknown') paths.push(look.path);
  }
  for (const path of paths) if (!canReach(tree, path)) looks.push({ saw: 'unknown', path });
  const here = paths.filter((path) => canReach(tree, path) && tree.kind(path) === 'file');
  return { pins: await pinTraced(context, here), looks };
}

export const pinTraced = async (context: Context, paths: readonly string[]): Promise<Pin[]> =>
  (await pinInputs(context, paths.toSorted().map(file), [])).map((pin) => ({ ...pin, traced: true }));

/**
 * A program that owns a part of a page reads all the page, and people still edit the rest freely. But a part that
 * lists the page's headings, as a table of contents does, depends on those.
 */
export async function headingsRead(
  { project }: Context,
  { plan, method }: Job,
  outputs: readonly Pin[],
): Promise<Pin[]> {
  const pins: Pin[] = [];
  for (const { path, part } of plan.program && method.trace !== false ? outputs : []) {
    const content = part === undefined ? undefined : await project.tree.read(path);
    if (!content || part === undefined || pins.some((pin) => pin.path === path)) continue;
    const reader = await project.parts();
    const [own, headings] = [await reader.read(path, content, part), await reader.read(path, content, HEADINGS_PART)];
    const body =
      own?.text
        .split('\n')
        .slice(1)
        .filter((line) => !line.startsWith('#'))
        .join('\n') ?? '';
    const titles = headings?.text.split('\n').map((line) => line.replace(/^#+ /, '')) ?? [];
    if (
      !titles.some(
        (title) =>
          body.includes(`[${title}]`) ||
          body.split('\n').some((line) => /^\s*(?:[-*+]|\d+\.) /.test(line) && line.endsWith(` ${title}`)),
      )
    )
      continue;
    const pin = await pinOf(project, { path, kind: 'file', part: HEADINGS_PART });
    if (pin) pins.push({ ...pin, traced: true });
  }
  return pins;
}

/** The commits of the submodules that a run read from, by which a checkout without them is judged. */
export function submodulesRead(tree: Tree, pins: readonly Pin[], looks: readonly Look[]): Look[] {
  const isRead = (folder: string): boolean =>
    pins.flatMap(filesIn).some(([path]) => isWithin(folder, path)) || looks.some(({ path }) => isWithin(folder, path));
  const isKnown = (folder: string): boolean => looks.some(({ saw, path }) => saw === 'submodule' && path === folder);
  return [...tree.submodules().keys()]
    .filter((folder) => isRead(folder) && !isKnown(folder))
    .flatMap((folder) => submoduleLook(tree, folder) ?? []);
}
