import fs from 'node:fs';
import path from 'node:path';

/** Puts a shell script first on a project's PATH, outside the project. */
export function install(p, name, script, folder = 'bin') {
  const bin = path.join(p.home, folder);
  fs.mkdirSync(bin, { recursive: true });
  fs.writeFileSync(path.join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  if (!p.env.PATH.startsWith(bin)) p.env.PATH = `${bin}${path.delimiter}${p.env.PATH}`;
}

export const reasonsOf = async (p, env = {}) => (await p.json('stale', { env })).steps.flatMap((step) => step.reasons);
