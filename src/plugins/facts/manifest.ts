import { posix } from 'node:path';
import type { Fact, FactKind } from '../../core/index.ts';
import type { Ecosystem } from '../ecosystems/ecosystem.ts';
import { ECOSYSTEMS } from '../ecosystems/table.ts';
import { byEssence, type EssenceFact } from './essence.ts';
import { listLine } from './visible.ts';

const MOST_MANIFESTS = 12;

const manifestAt = (path: string): Ecosystem['manifest'] =>
  ECOSYSTEMS.find((each) => each.manifest?.name === posix.basename(path))?.manifest;

const isOfPackages = ({ type }: Fact): boolean => type === 'packages';

const essence = byEssence<EssenceFact>(
  ({ path }, bytes) => manifestAt(path)?.split(Buffer.from(bytes).toString())?.rest,
);

/** A runtime read a manifest for its settings. The versions that it asks for do not count, unless an output shows one. */
export const manifestKind: FactKind<EssenceFact> = {
  ...essence,
  type: 'manifest',
  async infer(observation) {
    const { tree, trace, files, facts: earlier, named, shown } = observation;
    const isShown = (version: string): boolean => shown().text.includes(version.replace(/^\W+(?=\d)/, ''));
    const facts: Fact[] = [];
    for (const path of files) {
      const format = manifestAt(path);
      if (
        !format ||
        trace.named.has(path) ||
        named.includes(path) ||
        trace.written.has(path) ||
        trace.blind.has('packages')
      )
        continue;
      const hasLock = [...files, ...earlier.map((fact) => fact.path)].some((each) =>
        each.endsWith(format.countsWholeWith),
      );
      const versions = format.split(Buffer.from((await tree.read(path)) ?? []).toString())?.versions;
      const isUnlocked = versions?.some((each) => format.local.test(each)) && !earlier.some(isOfPackages);
      if (!versions || hasLock || isUnlocked || !shown().isWhole || versions.some(isShown)) continue;
      facts.push(...(await essence.retake(observation, { type: 'manifest', path })));
    }
    // So many would make the run long, and as plain files they fold.
    if (facts.length > MOST_MANIFESTS) return [];
    for (const { path } of facts) files.delete(path);
    return facts;
  },
  words: (facts) => ({
    why: listLine(
      'And all but the versions in',
      facts.map(({ path }) => path),
    ),
  }),
};
