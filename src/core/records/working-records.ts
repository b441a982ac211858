import type { Stats } from 'node:fs';
import { settlingMs, stampOf, statCache, VERSION } from '../../system/index.ts';
import type { WorkingTree } from '../tree/working-tree.ts';
import { type Cached, type Dialect, type Records, read, recordsIn, type Shelf, toCache } from './records.ts';
import { type Fact, isPin } from './run.ts';
import type { Recorded } from './step.ts';
import { type RecordWriter, recordText, writeStep } from './write-step.ts';

const isFilePin = (fact: Fact): boolean => isPin(fact) && fact.kind === 'file';

/** Other facts lose some fields in a record, or change their order. */
const readsAsWritten = ({ standing }: Recorded): boolean =>
  standing.is === 'ran' && standing.run.facts.every(isFilePin) && standing.run.outputs.every(isFilePin);

/** The records of the working folder, each parsed only when one of its files has changed. */
export interface WorkingRecords {
  all(): Records;
  /** A step as it is now, which another process may have remade or dropped. */
  again(step: Recorded): Recorded | undefined;
  /** As `writeStep`, and saves parsing what it wrote. */
  write(files: RecordWriter, step: Recorded, before: Recorded | undefined): Recorded;
  save(): void;
}

export function workingRecords(dialect: Dialect, root: string, tree: WorkingTree): WorkingRecords {
  const cache = statCache<[others: string, value: unknown]>(
    root,
    'records',
    `3 ${VERSION} ${[...dialect.kinds.keys()]}`,
  );

  /** The files of the record that is being read, which were asked about a moment ago. */
  const asked = new Map<string, Stats | undefined>();
  const shelf: Shelf = {
    text(path) {
      const stats = asked.get(path) ?? tree.stat(path);
      asked.delete(path);
      return recordText(root, path, stats);
    },
    cached<Value>(key: string, files: readonly string[], parse: () => Value | undefined): Value | undefined {
      // The file that changed last is the one whose times may not have settled, and the others' stamps go with the value.
      let newest: Stats | undefined;
      let others = '';
      asked.clear();
      for (const path of files) {
        const stats = tree.stat(path);
        asked.set(path, stats);
        const isNewest = stats && (!newest || stats.ctimeMs >= newest.ctimeMs);
        if (newest || !isNewest) others += stampOf(isNewest ? newest : stats);
        if (isNewest) newest = stats;
      }
      const known = newest && cache.get(key, newest);
      if (known?.[0] === others) return known[1] as Value;
      const readAt = Date.now();
      const value = parse();
      if (newest && value) cache.set(key, newest, readAt, [others, value]);
      return value;
    },
  };

  return {
    all: () => read(dialect, shelf, recordsIn(tree)),
    again(step) {
      const { file, runFiles, rule } = step;
      // What a rule makes of its step is not in the runs.
      if (rule && runFiles.every(tree.stat)) return tree.stat(rule.file) && step;
      const known =
        rule || runFiles.length === 0 ? undefined : shelf.cached<Cached>(file, [file, ...runFiles], () => undefined);
      if (known?.standing === step.standing) return step;
      // Whoever remakes a step deletes its runs, so the folder need be listed only then.
      const isAsListed =
        runFiles.length > 0 ? runFiles.every(tree.stat) : /"version": *1\b/.test(shelf.text(file) ?? '');
      const files = new Map(rule ? [[rule.file, [] as string[]]] : []);
      const { steps, faults } = read(
        dialect,
        shelf,
        files.set(file, isAsListed ? runFiles : (recordsIn(tree).get(file) ?? [])),
      );
      if (faults[0]) throw faults[0];
      return steps[0];
    },
    write(files, step, before) {
      let own: Stats | undefined;
      const readAt = Date.now();
      const written = writeStep(root, files, step, before, (stats) => {
        own = stats;
      });
      // A run is named by its hash, so its times need not settle.
      const isKnown = own && readAt - own.ctimeMs >= settlingMs(own) && readsAsWritten(written);
      const run = isKnown && tree.stat(written.runFiles[0] ?? '');
      if (run) cache.set(step.file, run, Infinity, [stampOf(own), toCache(written)]);
      return written;
    },
    save: cache.save,
  };
}
