import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import {
  discard,
  ifPresent,
  makeFolder,
  notUnderstood,
  placeAtomically,
  StenoError,
  writeWhole,
} from '../../system/index.ts';
import { loadRemote, namedPlace, placeFileOf } from '../store/index.ts';
import type { Setup } from './target.ts';

/** Only the last folder is made, so that a disk that is not mounted is noticed. */
function prepareFolder(absolute: string): string {
  const isFolder = (path: string): boolean | undefined => ifPresent(() => fs.statSync(path))?.isDirectory();
  if (!(isFolder(absolute) ?? isFolder(dirname(absolute))))
    throw new StenoError('Folder not found', absolute, 'Name a folder that exists, or a new one inside such a folder.');
  makeFolder(absolute);
  return absolute;
}

/** Names this user's store, or forgets it. With no place, it says which that is. */
export const setup: Setup = async (context, { remove, folder: typed }) => {
  const { root, cwd, env } = context;
  const { openRemote, isRclonePlace } = await loadRemote();
  const file = placeFileOf(env);
  const overridden = env.STENO_STORE ? ['STENO_STORE is set, and is used in place of that setting.'] : [];
  if (remove) {
    if (typed !== undefined)
      throw notUnderstood('Unexpected word', `--remove has no use for "${typed}".`, 'Try: steno setup store --remove');
    discard(file);
    return ['No store is named in your settings now. Its files stay where they are.', ...overridden];
  }
  if (typed === undefined)
    return [namedPlace(env) ? openRemote(context).name : 'No store is named. To name one: steno setup store PLACE'];
  if (typed === '' || typed !== typed.trim() || /[\r\n]/.test(typed))
    throw new StenoError(
      'Invalid store',
      JSON.stringify(typed),
      'Name a folder, or an rclone remote such as lab:bucket/path.',
    );
  const place = isRclonePlace(typed) ? typed : prepareFolder(resolve(root, cwd, typed));
  const remote = openRemote(context, place);
  // A mistyped remote should fail now, and not at the first push.
  await remote.sizes(['0'.repeat(64)]);
  makeFolder(dirname(file));
  placeAtomically(dirname(file), file, (scratch) => writeWhole(scratch, `${place}\n`, 0o600));
  return [
    `steno push and steno pull now use ${remote.name}.`,
    `That is kept in ${file}, and never in a repository.`,
    ...overridden,
  ];
};
