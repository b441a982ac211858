import { canonical, decodeLoosely } from '../../system/index.ts';
import { whileSame } from './installed.ts';
import type { PinFile, ToolPin } from './pin-file.ts';
import { ECOSYSTEMS } from './table.ts';

export const PIN_FILES: readonly PinFile[] = ECOSYSTEMS.flatMap(({ pins = [] }) => pins);

/** One spelling of a tool's name. */
export const spelled = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

const parsed = whileSame<Promise<ToolPin[] | undefined>>();

/** A file's pins, or undefined where it is not understood. */
export function readPins(path: string, bytes: Uint8Array): Promise<ToolPin[] | undefined> {
  const text = decodeLoosely(bytes)
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');
  return parsed(path, text, async () => {
    try {
      const pins = await PIN_FILES.find(({ files }) => files.some((each) => `/${path}`.endsWith(`/${each}`)))?.read(
        text,
      );
      return pins?.map((pin) => ({ ...pin, names: pin.names.map(spelled), says: canonical([pin.says]) }));
    } catch {
      return undefined;
    }
  });
}

/** All that a file says of these tools. Records keep the hash of this text, so any change to it makes users' steps stale. */
export async function pinnedAs(path: string, bytes: Uint8Array, names: readonly string[]): Promise<string | undefined> {
  const pins = await readPins(path, bytes);
  const own = pins?.filter((pin) => pin.names.some((name) => names.includes(name)));
  const shared = own?.length ? (pins?.filter((pin) => pin.names.length === 0) ?? []) : [];
  return own && [...new Set([...own, ...shared].map(({ names: [name], says }) => `${name} ${says}`))].sort().join('\n');
}

/** How many lines of a Dockerfile or a workflow give this very version, comments aside. */
export function linesGiving(text: string, version: string): number {
  const pattern = new RegExp(`(?<![\\d.])${version.replace(/[^\w]/g, '\\$&')}(?!\\.?\\d)`);
  return text.split(/[\r\n]/).filter((line) => pattern.test(line.replace(/(?:^|\s)#.*/, ''))).length;
}

/** Whether a version can be the one that a pin asks for. A pin that is no plain number allows any. */
export function allows({ version: pinned = '' }: ToolPin, version: string): boolean {
  const wanted = /^v?(\d+(?:\.\d+)*)$/.exec(pinned)?.[1];
  const ran = /^\d+(?:[.-]\d+)*/.exec(version)?.[0].replaceAll('-', '.');
  if (!wanted || !ran) return true;
  // protoc calls itself 25.1 or 3.21.12, and its packages may have the same with or without a number before it.
  return (
    `.${ran}.0.0.`.startsWith(`.${wanted}.`) ||
    (wanted.includes('.') && (ran.endsWith(`.${wanted}`) || wanted.endsWith(`.${ran}`)))
  );
}
