import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { lstat } from '../../system/index.ts';
import type { Ecosystem } from './ecosystem.ts';

export const cog: Ecosystem = {
  name: 'cog',
  /** `cog -r` rewrites the files that it is given, and skips the writing where nothing would change. */
  interpret({ read, written }, argv) {
    const line = argv.join(' ');
    if (!/\bcog(?:app)? (?:.* )?-\w*r/.test(line)) return;
    for (const path of read.keys())
      if (line.includes(basename(path)) && lstat(path)?.isFile() && readFileSync(path).includes('[[[cog'))
        written.add(path);
  },
};
