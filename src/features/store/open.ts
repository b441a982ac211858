import { isAbsolute } from 'node:path';
import type { Context } from '../../shorthand/index.ts';
import { StenoError } from '../../system/index.ts';
import { redact } from '../../text/redact.ts';
import { folderRemote } from './folder.ts';
import { namedPlace } from './place.ts';
import { rcloneRemote } from './rclone.ts';
import type { Remote } from './remote.ts';

const EXAMPLES = 'steno setup store /shared/lab/store, or for an rclone remote: steno setup store lab:bucket/path';

/** rclone's rule: a colon before the first slash, unless it follows a drive's letter. */
export function isRclonePlace(place: string): boolean {
  if (/^\w+:\/\//.test(place))
    throw new StenoError(
      'Invalid store',
      `${redact(place)} is a URL.`,
      'Make a remote for it with rclone config, and name that: steno setup store lab:bucket/path',
    );
  return /^[^/\\]*:/.test(place) && !isAbsolute(place);
}

export function openRemote(context: Context, place = namedPlace(context.env)): Remote {
  if (place === undefined) throw new StenoError('No store', 'you have not named one.', `Try: ${EXAMPLES}`);
  if (isRclonePlace(place)) return rcloneRemote(context, place);
  if (isAbsolute(place)) return folderRemote(context, place);
  throw new StenoError('Invalid store', `${place} is not a full path or an rclone remote.`, `Try: ${EXAMPLES}`);
}
