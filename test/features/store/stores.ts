import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll } from 'vitest';
import { type S3Server, serveS3 } from '../../../scripts/s3-server.ts';
import { has, project } from '../../rig.ts';

export const HAS_S3 = has('rclone') && has('minio');

let server: Promise<S3Server> | undefined;
let buckets = 0;
afterAll(async () => (await server)?.stop());

export const hashOf = (content) => createHash('sha256').update(content).digest('hex');
/** Where these bytes lie, as docs/store.md says. */
const keyOf = (content) => `${hashOf(content).slice(0, 2)}/${hashOf(content)}`;

/** What a test can see of a store, and do to it behind steno's back. */
const inFolder = (folder) => ({
  keys: () => (fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : []),
  damage: (content, bytes) => fs.writeFileSync(path.join(folder, keyOf(content)), bytes),
  lose: (content) => fs.rmSync(path.join(folder, keyOf(content))),
});

const inBucket = (place, env) => ({
  keys: () => spawnSync('rclone', ['lsf', '-R', '--fast-list', place], { env, encoding: 'utf8' }).stdout.split('\n'),
  damage: (content, input) => execFileSync('rclone', ['-q', 'rcat', `${place}/${keyOf(content)}`], { env, input }),
  lose: (content) => execFileSync('rclone', ['-q', 'deletefile', `${place}/${keyOf(content)}`], { env }),
});

/** A project with an empty store of this kind, which its clones share. */
export async function withStore(kind, files) {
  const p = project(files);
  if (kind === 's3') server ??= serveS3();
  const env =
    kind === 's3'
      ? { ...(await server).env, STENO_STORE: `lab:bucket-${++buckets}/lab` }
      : { STENO_STORE: path.join(p.home, 'store') };
  Object.assign(p.env, env);
  const held = (kind === 's3' ? inBucket : inFolder)(env.STENO_STORE, { ...p.env });
  const store = {
    ...held,
    has: (content) => held.keys().includes(keyOf(content)),
    count: () => held.keys().filter((key) => /\w{64}$/.test(key)).length,
  };
  const clone = () => {
    const copy = p.clone();
    Object.assign(copy.env, env);
    return copy;
  };
  p.commit();
  return { p, store, clone };
}
