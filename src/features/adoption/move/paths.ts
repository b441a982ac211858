import { isWithin } from '../../../core/files/paths.ts';
import { patternOf } from '../../../core/files/tree.ts';
import type { Pin, Step } from '../../../core/steps/step.ts';

/** One file or folder that changes its place. Both are project paths. */
export interface Move {
  from: string;
  to: string;
}

export const moved = ({ from, to }: Move, path: string): string =>
  isWithin(from, path) ? to + path.slice(from.length) : path;

const asGlob = (path: string): string => path.replace(/[\\*?[\]{}()]/g, '\\$&');

export function movedGlob({ from, to }: Move, glob: string): string {
  if (!isWithin(from, patternOf({ path: glob, kind: 'glob' }).base)) return glob;
  return [asGlob(to), ...glob.split('/').slice(from.split('/').length)].join('/');
}

/** A name as history and commands write it, which may end in a part. */
export const movedLabel = (move: Move, label: string): string =>
  label.startsWith(`${move.from}#`) ? move.to + label.slice(move.from.length) : moved(move, label);

export const pinsOf = ({ inputs, outputs }: Step): Pin[] => [...inputs, ...outputs];

/** Whether a step's record names anything at or beneath a path. */
export const names = (step: Step, folder: string): boolean =>
  [
    ...pinsOf(step).flatMap((pin) => [patternOf(pin).base, pin.target, ...Object.keys(pin.files ?? {})]),
    ...(step.looks ?? []).map(({ path }) => path),
    step.cwd,
  ].some((path) => path !== undefined && isWithin(folder, path));
