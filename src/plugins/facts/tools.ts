import * as z from 'zod/mini';
import type { FactKind } from '../../core/index.ts';
import { decodeLoosely, once } from '../../system/index.ts';
import { inline } from '../../text/style.ts';
import { byEssence, essenceFields, fileOf, type ToolsFact } from './essence.ts';
import { listLine } from './visible.ts';

const essence = byEssence<ToolsFact>(async (fact, bytes) => {
  const { linesGiving, pinnedAs } = await import('../ecosystems/pins.ts');
  // One more job that installs the same version changes nothing.
  const kept = fact.gives?.map(([version, lines]) => Math.min(lines, linesGiving(decodeLoosely(bytes), version)));
  return kept ? kept.join() : pinnedAs(fileOf(fact), bytes, fact.names ?? []);
});

/** A file of the repository says which versions of the run's tools the project uses. */
export const toolsKind: FactKind<ToolsFact> = {
  ...essence,
  type: 'tools',
  fields: once(() => z.extend(essenceFields(), { gives: z.optional(z.array(z.tuple([z.string(), z.number()]))) })),
  infer: async (observation) => (await import('./tools-used.ts')).toolsUsed(observation, essence),
  words: (facts) => ({
    why: facts.flatMap(({ path, packages = [] }) => listLine(`And what ${inline(path)} says of`, packages)),
  }),
};
