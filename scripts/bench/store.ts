import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { KEY, type S3Server, serveS3 } from '../s3-server.ts';
import { type Bench, isInstalled, once } from './measure.ts';

const MOST_MB = 200;

interface Cost {
  ms: number;
  mb: number;
}

/** Runs a command, and gives its time and the most memory that it and its children held together. */
function measure(argv: string[], cwd: string, env: Record<string, string>): Cost {
  // GNU time knows only the largest process, and steno and rclone run side by side.
  const sampled = `"$@" >&2 & job=$!; most=0
    while kill -0 $job 2>/dev/null; do
      now=0
      for pid in $job $(cat /proc/$job/task/*/children); do
        while read -r name size _; do [ "$name" = VmHWM: ] && now=$((now + size)); done </proc/$pid/status
      done 2>/dev/null
      [ $now -gt $most ] && most=$now
      sleep 0.05
    done
    wait $job && echo $most`;
  const { ms, stdout } = once({ argv: ['sh', '-c', sampled, 'sh', ...argv], cwd, env });
  return { ms, mb: Number(stdout) / 1024 };
}

function compare(bench: Bench, what: string, fill: (folder: string) => void, s3: S3Server | undefined): void {
  const home = bench.scratch();
  const env = {
    ...{
      HOME: home,
      DVC_SITE_CACHE_DIR: join(home, 'dvc'),
      AWS_ACCESS_KEY_ID: KEY.id,
      AWS_SECRET_ACCESS_KEY: KEY.secret,
    },
    ...s3?.env,
  };
  const sh = (cwd: string, line: string): unknown => once({ argv: ['sh', '-ec', line], cwd, env });
  const commit = 'git add -A; git -c user.name=bench -c user.email=bench@example.com commit -qm data';
  const ours = bench.scratch({ '.gitignore': '/data\n' });
  const theirs = bench.scratch();
  fs.mkdirSync(join(ours, 'data'));
  fill(join(ours, 'data'));
  sh(
    ours,
    `git init -q; ${bench.steno.join(' ')} run --no-trace -i data -o n.txt 'ls data | wc -l > n.txt'; ${commit}`,
  );
  sh(
    theirs,
    `git init -q; dvc init -q; dvc config core.check_update false; cp -al ${ours}/data .; dvc add -q data; ${commit}`,
  );

  /** Pushes to a new store, pulls into a clone, and checks what came. */
  function transfer(project: string, argv: string[][], server: S3Server | undefined): Cost[] {
    const [folder, clone, bucket] = [bench.scratch(), bench.scratch(), `bench-${randomBytes(4).toString('hex')}`];
    const remote = server
      ? `dvc remote add -qdf lab s3://${bucket}; dvc remote modify -q lab endpointurl ${server.endpoint}`
      : `dvc remote add -qdf lab ${folder}`;
    if (server) sh(home, `rclone mkdir lab:${bucket}`);
    if (project === theirs) sh(theirs, `${remote}; ${commit}`);
    sh(clone, `git clone -q ${project} .`);
    const costs = argv.map((words, at) => {
      sh(home, 'sync');
      return measure(words, at === 0 ? project : clone, { ...env, STENO_STORE: server ? `lab:${bucket}` : folder });
    });
    sh(home, `diff -r ${clone}/data ${project}/data; rm -rf ${clone} ${folder}`);
    return costs;
  }

  for (const server of s3 ? [undefined, s3] : [undefined]) {
    const rounds = Array.from({ length: server || bench.quick ? 1 : 3 }, () => ({
      steno: transfer(
        ours,
        [
          [...bench.steno, 'push', '+data'],
          [...bench.steno, 'pull'],
        ],
        server,
      ),
      dvc: transfer(
        theirs,
        [
          ['dvc', 'push'],
          ['dvc', 'pull'],
        ],
        server,
      ),
    }));
    for (const [at, command] of ['push', 'pull'].entries()) {
      const median = (tool: 'steno' | 'dvc', unit: keyof Cost): number =>
        rounds.map((round) => round[tool][at]?.[unit] ?? Number.NaN).sort((a, b) => a - b)[rounds.length >> 1] ??
        Number.NaN;
      bench.ratio(
        `${command} of ${what}, ${server ? 'S3' : 'folder'} / DVC`,
        median('steno', 'ms'),
        median('dvc', 'ms'),
        0.5,
      );
      bench.ratio('  memory', median('steno', 'mb'), median('dvc', 'mb'), MOST_MB / median('dvc', 'mb'), 'MB');
    }
  }
}

/** `push`, and `pull` into a clone, beside DVC with the same store. DVC 3.67 needs `dvc-s3`, and `pygtrie` before 2.6. */
export async function suite(bench: Bench): Promise<void> {
  if (!isInstalled('dvc')) return console.log('Skipped: DVC is not installed.');
  const s3 = isInstalled('minio') && isInstalled('rclone') ? await serveS3() : undefined;
  if (!s3) console.log('S3 is skipped: it needs minio and rclone.');
  const [files, megabytes] = bench.quick ? [500, 100] : [10_000, 2000];
  const small = (folder: string): void => {
    for (let at = 0; at < files; at++) fs.writeFileSync(join(folder, `${at}.bin`), randomBytes(4096));
  };
  const large = (folder: string): void => {
    for (let at = 0; at < megabytes; at++) fs.appendFileSync(join(folder, 'large.bin'), randomBytes(1e6));
  };
  try {
    compare(bench, `${files} files of 4 kB`, small, s3);
    compare(bench, `one file of ${megabytes} MB`, large, s3);
  } finally {
    await s3?.stop();
  }
}
