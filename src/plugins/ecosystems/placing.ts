import { posix } from 'node:path';
import type { Trace } from '../../core/index.ts';
import { ifReadable, lstat, once } from '../../system/index.ts';
import type { Package, PackageManagers } from './ecosystem.ts';
import { slashed, within } from './installed.ts';
import { MANAGERS, placesPattern } from './table.ts';

/** An installed package, with those of its files that a program read. */
export interface Used extends Package {
  by: PackageManagers;
  files: string[];
}

const known = new WeakMap<Trace, Used[]>();

/** The packages that a program read or asked about, each once. The trace is by absolute path. */
export function packagesIn(project: string, trace: Trace, isInstalled: (absolute: string) => boolean): Used[] {
  const before = known.get(trace);
  if (before) return before;
  const root = slashed(project);
  const finders = once(() => MANAGERS.map((by) => ({ by, find: by.finder(root) })));
  const found = new Map<string, Used>();
  for (const absolute of new Set([...trace.read.keys(), ...trace.checked])) {
    if (!isInstalled(absolute)) continue;
    const path = posix.normalize(slashed(absolute));
    const start = within(root, path) ? root.length : 0;
    const match = placesPattern().exec(path.slice(start));
    const isRead = trace.read.has(absolute);
    if (!match && !(isRead && isInstalled(absolute))) continue;
    const isFile = isRead && !ifReadable(() => lstat(absolute))?.isDirectory();
    for (const [index, { by, find }] of finders().entries()) {
      const place = match ? match[index + 1] : by.hidden && '';
      // Where a look for a package shows, so does a look that finds it and reads nothing.
      if (place === undefined || (!isRead && !by.sought)) continue;
      const one = find(path, place, path.slice(0, start + (match?.index ?? 0)));
      if (!one || (!one.name && !isFile)) continue;
      const key = `${index} ${one.folder ?? one.home} ${one.name} ${one.version}`;
      const used = found.get(key) ?? { ...one, by, files: [] };
      found.set(key, used);
      if (isFile) used.files.push(path);
    }
  }
  known.set(trace, [...found.values()]);
  return [...found.values()];
}
