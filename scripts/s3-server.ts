import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const KEY = { id: 'made-up', secret: 'made-up-secret' };

export interface S3Server {
  endpoint: string;
  /** The variables that make it rclone's remote `lab`. */
  env: Record<string, string>;
  stop(): Promise<void>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** MinIO on loopback, over a scratch folder, for tests and benchmarks. `rclone serve s3` hangs on uploads that come at once. */
export async function serveS3(): Promise<S3Server> {
  const folder = fs.mkdtempSync(join(tmpdir(), 'steno-s3-'));
  const address = `127.0.0.1:${await freePort()}`;
  const endpoint = `http://${address}`;
  const child = spawn('minio', ['server', join(folder, 'data'), '--address', address], {
    stdio: 'ignore',
    env: {
      ...{ PATH: process.env.PATH, HOME: folder, MINIO_ROOT_USER: KEY.id, MINIO_ROOT_PASSWORD: KEY.secret },
      ...{ MINIO_UPDATE: 'off', MINIO_BROWSER: 'off', MINIO_CALLHOME_ENABLE: 'off' },
    },
  });
  const ended = once(child, 'exit');
  while (!(await fetch(`${endpoint}/minio/health/cluster`).catch(() => undefined))?.ok) {
    if (child.exitCode !== null) throw new Error(`minio ended with ${child.exitCode}`);
    await setTimeout(50);
  }
  return {
    endpoint,
    env: {
      RCLONE_CONFIG_LAB_TYPE: 's3',
      RCLONE_CONFIG_LAB_PROVIDER: 'Minio',
      RCLONE_CONFIG_LAB_ENDPOINT: endpoint,
      RCLONE_CONFIG_LAB_ACCESS_KEY_ID: KEY.id,
      RCLONE_CONFIG_LAB_SECRET_ACCESS_KEY: KEY.secret,
      AWS_EC2_METADATA_DISABLED: 'true',
    },
    async stop() {
      child.kill('SIGKILL');
      await ended;
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
}
