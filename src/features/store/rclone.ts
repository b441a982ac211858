import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Context } from '../../shorthand/index.ts';
import {
  copy,
  discard,
  ifPresent,
  interrupted,
  lstat,
  makeFolder,
  runProgram,
  StenoError,
  scratchName,
  stampOf,
} from '../../system/index.ts';
import { redact } from '../../text/redact.ts';
import { keyOf, type Progress, type Remote, SMALL_BYTES } from './remote.ts';

/** rclone's exit code for a folder or bucket that does not exist, as before the first push. */
const NOT_FOUND = 3;
/** Asking about more files than this, one by one, takes longer than listing the store's 256 folders. */
const MOST_ASKED = 500;

/** Given as variables, so that the user's own win. Files are named by their content, so their times mean nothing. */
const DEFAULTS = {
  RCLONE_CHECKERS: '16',
  RCLONE_TRANSFERS: '16',
  RCLONE_BUFFER_SIZE: '1M',
  RCLONE_USE_SERVER_MODTIME: 'true',
  RCLONE_S3_NO_HEAD: 'true',
};
/** Each large file is sent in several parts at once, which are held in memory. */
const FOR_LARGE = { RCLONE_TRANSFERS: '3', RCLONE_S3_DISABLE_CHECKSUM: 'true' };

/** A line of `--use-json-log`. */
interface Logged {
  msg?: string;
  stats?: { transfers: number; bytes: number };
}

function parseLogged(line: string): Logged {
  try {
    return JSON.parse(line);
  } catch {
    // rclone refuses an option before it sets up its log.
    return { msg: line };
  }
}

interface Batch {
  hashes: readonly string[];
  progress?: Progress;
  defaults?: Record<string, string>;
  mayBeAbsent?: boolean;
}

/** A store behind rclone, which holds the credentials and knows the service. One call moves a whole batch. */
export function rcloneRemote(context: Context, place: string): Remote {
  const { project, signal } = context;
  // A remote may be spelled out with its keys, as `:s3,secret_access_key=…:bucket`.
  const name = place.replace(/^([^,/]*),.*:/s, '$1,…:');

  /** Returns what it printed. */
  async function rclone(words: string[], places: string[], batch: Batch): Promise<string> {
    const { hashes, progress, defaults, mayBeAbsent } = batch;
    const options = ['--files-from-raw', '-', '--use-json-log', '--stats', '500ms', '--stats-log-level', 'NOTICE'];
    let [printed, unended, complaint] = ['', '', ''];
    context.catchInterrupts?.();
    const exit = await runProgram(['rclone', ...words, ...options, '--', ...places], {
      // Windows looks for a program in the working folder first, so that must not be the project's.
      cwd: dirname(process.execPath),
      env: { ...DEFAULTS, ...defaults, ...context.env },
      input: hashes.map((hash) => `${keyOf(hash)}\n`).join(''),
      logs: project.logs,
      signal,
      onOutput(text, stream) {
        if (stream === 'stdout') printed += text;
        const lines = (stream === 'stderr' ? unended + text : unended).split('\n');
        unended = lines.pop() ?? '';
        for (const { stats, msg } of lines.map(parseLogged))
          if (stats) progress?.(stats.transfers, stats.bytes);
          else complaint = msg?.trim() || complaint;
      },
    }).catch((error: unknown) => {
      if (!(error instanceof StenoError) || error.type !== 'Program not found') throw error;
      const fix = `The store ${name} needs it: https://rclone.org/install/\nA store in a folder needs nothing.`;
      throw new StenoError(error.type, 'rclone', fix);
    });
    if (signal.aborted) throw interrupted();
    if (exit.code === 0 || (mayBeAbsent && exit.code === NOT_FOUND)) return printed;
    throw new StenoError(
      'Store failed',
      redact((complaint || `rclone ended with ${exit.code ?? exit.signal}`).replaceAll(place, name)),
      `Check the remote and its credentials with rclone lsd ${name}, and run the command again.`,
    );
  }

  const finding = (hashes: readonly string[]): string => (hashes.length > MOST_ASKED ? '--fast-list' : '--no-traverse');

  /** rclone cannot rename as it copies, so it is given a folder of links with the store's names. */
  function linkInto(folder: string, hash: string, absolute: string): void {
    const link = join(folder, keyOf(hash));
    if (!lstat(dirname(link))) makeFolder(dirname(link));
    try {
      fs.symlinkSync(absolute, link);
    } catch {
      // Windows allows links only to some users.
      copy(absolute, link);
    }
  }

  return {
    name,
    async sizes(hashes) {
      if (hashes.length === 0) return new Map();
      const words = ['lsf', '--recursive', '--files-only', '--format', 'ps', finding(hashes)];
      const listed = await rclone(words, [place], { hashes, mayBeAbsent: true });
      return new Map(
        [...listed.matchAll(/^..\/(\w{64});(-?\d+)\r?$/gm)].map(([, hash = '', size]) => [hash, Number(size)]),
      );
    },
    async send(uploads, progress) {
      const folder = join(project.work().folder, scratchName());
      const changed = (): typeof uploads =>
        uploads.filter(({ absolute, stamp }) => stampOf(ifPresent(() => fs.statSync(absolute))) !== stamp);
      let [files, bytes] = [0, 0];
      try {
        for (const { hash, absolute } of uploads) linkInto(folder, hash, absolute);
        for (const isLarge of [false, true]) {
          const batch = uploads.filter(({ size }) => size > SMALL_BYTES === isLarge);
          if (batch.length === 0) continue;
          await rclone(['copy', '--copy-links', '--no-check-dest'], [folder, place], {
            hashes: batch.map(({ hash }) => hash),
            progress: (moreFiles, moreBytes) => progress(files + moreFiles, bytes + moreBytes),
            ...(isLarge && { defaults: FOR_LARGE }),
          });
          [files, bytes] = [batch.length, batch.reduce((sum, { size }) => sum + size, 0)];
        }
        return [...changed()];
      } finally {
        discard(folder);
        // What was read of a file that changed meanwhile may have gone under the old hash.
        const hashes = changed().map(({ hash }) => hash);
        if (hashes.length > 0 && !signal.aborted)
          await rclone(['delete', finding(hashes)], [place], { hashes, mayBeAbsent: true });
      }
    },
    async fetch(wanted, incoming, progress) {
      // rclone gives a download its name only when it is whole, so these are what a killed pull had finished.
      const hashes = wanted.filter((hash) => !lstat(join(incoming, keyOf(hash))));
      const words = ['copy', '--no-check-dest', '--ignore-checksum', '--local-no-set-modtime', finding(hashes)];
      if (hashes.length > 0) await rclone(words, [place, incoming], { hashes, progress, mayBeAbsent: true });
      return incoming;
    },
  };
}
