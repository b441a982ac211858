import type { Status } from './status.ts';
import { ago } from '../../text/dates.ts';
import { inline, type Style, some } from '../../text/style.ts';

export function statusText({ session, branch, last, bookmarks, steps, stale }: Status, style: Style): string {
  return [
    `Session: ${session.id === null ? '(not started)' : `${inline(session.id)} (started ${ago(session.started)})`}`,
    `Branch: ${inline(branch)}`,
    `Nodes: ${session.nodes}`,
    `Last command: ${inline(last ?? '(none)')}`,
    `Bookmarks: ${some(Object.keys(bookmarks), 20) || '(none)'}`,
    `Steps: ${steps}`,
    stale > 0 ? `${style.warn(`Stale: ${stale}`)}\n\nTo see why: steno stale` : 'Stale: 0',
  ].join('\n');
}
