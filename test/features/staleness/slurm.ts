import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { has } from '../../rig.ts';

export const HAS_SLURM =
  process.getuid?.() === 0 && has('slurmctld', '-V') && has('slurmd', '-V') && has('munged', '-V');

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await new Promise((resolve) => server.on('listening', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A cluster of one node, all in a scratch folder. */
export async function startSlurm() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'steno-slurm-'));
  const at = (name) => path.join(dir, name);
  const host = os.hostname().split('.')[0];
  fs.chmodSync(dir, 0o755);
  fs.writeFileSync(at('key'), randomBytes(128), { mode: 0o600 });
  const settings = [
    `ClusterName=test SlurmctldHost=${host}(127.0.0.1) SlurmctldPort=${await freePort()} SlurmdPort=${await freePort()}`,
    `SlurmUser=root AuthInfo=socket=${at('munge')} StateSaveLocation=${dir} SlurmdSpoolDir=${at('spool')}`,
    `SlurmctldPidFile=${at('controller.pid')} SlurmdPidFile=${at('node.pid')} MailProg=/bin/true MpiDefault=none`,
    'ProctrackType=proctrack/linuxproc TaskPlugin=task/none SelectType=select/cons_tres SelectTypeParameters=CR_CPU',
    'SlurmdParameters=config_overrides ReturnToService=2 KillWait=2',
  ].flatMap((line) => line.split(' '));
  const nodes = [
    'NodeName=worker NodeAddr=127.0.0.1 CPUs=4 State=UNKNOWN',
    'PartitionName=all Nodes=worker Default=YES',
  ];
  fs.writeFileSync(at('slurm.conf'), `${[...settings, ...nodes].join('\n')}\n`);
  const env = { PATH: process.env.PATH, SLURM_CONF: at('slurm.conf') };
  const start = (...argv) => spawn(argv[0], argv.slice(1), { env, stdio: 'ignore' });
  const ask = (...argv) => execFileSync(argv[0], argv.slice(1), { env, encoding: 'utf8', stdio: 'pipe' }).trim();
  const pause = () => new Promise((resolve) => setTimeout(resolve, 100));

  const files = { socket: 'munge', 'key-file': 'key', 'pid-file': 'munge.pid', 'seed-file': 'seed' };
  const daemons = [
    start('munged', '-F', '-f', ...Object.entries(files).map(([name, file]) => `--${name}=${at(file)}`)),
  ];
  const stop = async () => {
    await Promise.all(
      daemons.reverse().map((each) => each.exitCode ?? new Promise((resolve) => each.on('exit', resolve).kill())),
    );
    fs.rmSync(dir, { recursive: true, force: true });
  };
  for (let tries = 0; !fs.existsSync(at('munge')) && tries < 100; tries++) await pause();
  daemons.push(start('slurmctld', '-D'), start('slurmd', '-D', '-N', 'worker'));
  for (let tries = 0; tries < 300; tries++, await pause()) {
    try {
      if (ask('sinfo', '-h', '-o', '%t') === 'idle') return { conf: env.SLURM_CONF, ask, stop };
    } catch {
      // The controller is not listening yet.
    }
  }
  await stop();
  throw new Error('Slurm did not start.');
}
