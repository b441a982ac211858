import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { project, until } from '../../rig.ts';

const KEY = ['made-up', 'made-up-secret'];
let server: Promise<{ folder: string; endpoint: string; stop(): void }> | undefined;
afterAll(async () => (await server)?.stop());

/** rclone's own S3 server, on a free port of loopback, over a scratch folder. */
async function serveS3() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'steno-s3-'));
  // It must not remember a listing, since tests change its folder behind its back.
  const args = ['serve', 's3', folder, '--addr', '127.0.0.1:0', '--auth-key', KEY.join(), '--dir-cache-time', '0s'];
  const child = spawn('rclone', args, { env: { PATH: process.env.PATH, HOME: folder } });
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  const endpoint = () => /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0];
  await until(endpoint);
  const stop = () => {
    child.kill('SIGKILL');
    fs.rmSync(folder, { recursive: true, force: true });
  };
  return { folder, endpoint: endpoint(), stop };
}

let buckets = 0;

/** A project with an empty store of this kind, which its clones share. */
export async function withStore(kind, files) {
  const p = project(files);
  let folder = path.join(p.home, 'store');
  let env = { STENO_STORE: folder };
  if (kind === 's3') {
    server ??= serveS3();
    const { folder: served, endpoint } = await server;
    const bucket = `bucket-${++buckets}`;
    folder = path.join(served, bucket, 'lab');
    const remote = {
      TYPE: 's3',
      PROVIDER: 'Rclone',
      ENDPOINT: endpoint,
      ACCESS_KEY_ID: KEY[0],
      SECRET_ACCESS_KEY: KEY[1],
    };
    const variables = Object.entries(remote).map(([name, value]) => [`RCLONE_CONFIG_LAB_${name}`, value]);
    env = { STENO_STORE: `lab:${bucket}/lab`, ...Object.fromEntries(variables) };
  }
  Object.assign(p.env, env);
  const store = {
    folder,
    /** Where these bytes lie, as docs/store.md says. */
    pathOf(content) {
      const hash = createHash('sha256').update(content).digest('hex');
      return path.join(folder, hash.slice(0, 2), hash);
    },
    has: (content) => fs.existsSync(store.pathOf(content)),
    count: () =>
      (fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : []).filter((name) => /\w{64}$/.test(name))
        .length,
  };
  const clone = () => {
    const copy = p.clone();
    Object.assign(copy.env, env);
    return copy;
  };
  p.commit();
  return { p, store, clone };
}
