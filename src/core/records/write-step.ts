import { readFileSync, type Stats } from 'node:fs';
import { ifPresent, lstat, readState, sha256, writeAtomic } from '../../system/index.ts';
import { type Recorded, recordPath, STEPS } from './step.ts';
import { isUpToFormat, printRecord, stepText } from './step-file.ts';

export function recordText(root: string, path: string, stats: Stats | undefined): string | undefined {
  const isOrdinary = stats?.isFile() && stats.size < 1 << 20;
  return isOrdinary
    ? ifPresent(() => readFileSync(`${root}/${path}`, 'utf8'))
    : stats && readState(root, path)?.toString();
}

/** No rule of the project's may hide a record from git, and a review folds the runs. */
const BESIDE = { '.gitignore': '!*.json\n!*.run\n!.git*\n', '.gitattributes': '*.run linguist-generated\n' };

export interface RecordWriter {
  write(path: string, text: string): void;
  remove(path: string): void;
}

/**
 * Writes a step and its runs in place of `before`, and returns it as it would be read. `onSame` is given the step's own
 * file, if that held the right text already.
 */
export function writeStep(
  root: string,
  files: RecordWriter,
  step: Recorded,
  before: Recorded | undefined,
  onSame?: (own: Stats) => void,
): Recorded {
  for (const [name, text] of before?.runFiles.length ? [] : Object.entries(BESIDE))
    if (!lstat(`${root}/${STEPS}/${name}`)) writeAtomic(root, `${STEPS}/${name}`, text);
  const texts = printRecord(step);
  const runFiles = texts.map(([path]) => path).filter((path) => path !== step.file);
  for (const [path, text] of texts) {
    const stats = lstat(`${root}/${path}`);
    const old = recordText(root, path, stats)?.replaceAll('\r\n', '\n');
    if (old === text && stats && path === step.file) onSame?.(stats);
    // Where steno has nothing new to say, a difference is a formatter's doing, or an edit made while the step ran.
    if (old === text || (old && path === before?.file && isUpToFormat(old) && stepText(before) === text)) continue;
    files.write(path, text);
  }
  for (const path of before?.runFiles ?? []) if (!runFiles.includes(path)) files.remove(path);
  return { ...step, runFiles };
}

/** Where a new step goes. A traced step may still lie under the name of a file that it no longer writes. */
export function freeRecordPath(root: string, name: string, command: string): string {
  return lstat(`${root}/${recordPath(name)}`) ? recordPath(`${name}~${sha256(command).slice(0, 8)}`) : recordPath(name);
}
