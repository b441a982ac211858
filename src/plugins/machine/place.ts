import { between } from '../../system/index.ts';

/** A path from the project where it lies in or beside that, so that the two can move together. */
export function placeOf(root: string, absolute: string): string {
  const near = between(root, absolute);
  return near.startsWith('../../../') ? absolute : near;
}
