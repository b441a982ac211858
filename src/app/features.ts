import { adoption } from '../features/adoption/feature.ts';
import { agents } from '../features/agents/feature.ts';
import { exporting } from '../features/export/feature.ts';
import { plots } from '../features/plots/feature.ts';
import { reading } from '../features/reading/feature.ts';
import { scaffolds } from '../features/scaffolds/feature.ts';
import { session } from '../features/session/feature.ts';
import { setup } from '../features/setup/feature.ts';
import { staleness } from '../features/staleness/feature.ts';
import { statistics } from '../features/statistics/feature.ts';
import { store } from '../features/store/feature.ts';
import { tables } from '../features/tables/feature.ts';
import { templates } from '../features/templates/feature.ts';
import { transcripts } from '../features/transcripts/feature.ts';
import type { Feature } from '../shorthand/index.ts';

/** Where several executors share a verb and form, the first that accepts a command runs it. */
export const FEATURES: readonly Feature[] = [
  staleness,
  store,
  plots,
  statistics,
  tables,
  reading,
  scaffolds,
  session,
  exporting,
  transcripts,
  templates,
  adoption,
  setup,
  agents,
];

export const PROJECT_ALIASES = FEATURES.find(({ aliases }) => aliases)?.aliases;
