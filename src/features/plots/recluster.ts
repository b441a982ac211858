import { notUnderstood } from '../../core/errors.ts';
import type { Plan, Request } from '../../core/running/plan.ts';
import { type Modifier, printModifier } from '../../core/language/grammar.ts';
import { resolveInputs } from '../tables/behind.ts';
import { optionsOf } from '../tables/options.ts';
import { loadStudy } from '../tables/study.ts';
import { PLOT_EXECUTORS } from './feature.ts';
import { figurePlan } from './figure.ts';
import { drawHeatmap } from './heatmap.ts';

const FLAGS = Object.keys(PLOT_EXECUTORS.find(({ form }) => form === 'heatmap')?.modifiers ?? {});

/** `ch:^ +cluster` on a heatmap. It is recorded as `+cluster .plot:` on the tables, which needs no heatmap to exist. */
export function plan(request: Request): Plan {
  const stray = request.command.modifiers.find(
    ({ sigil, name }) => sigil !== '-' && ![...FLAGS, 'out', 'dry'].includes(name),
  );
  if (stray)
    throw notUnderstood(
      'Unused flag',
      `${printModifier(stray)} does nothing for a heatmap.`,
      'Change the table first, then draw it.',
    );
  const found = resolveInputs(request, { carry: FLAGS.filter((name) => name !== 'plot' && name !== 'format') });
  const { sources, options } = found;
  const like = request.value('out') ?? request.sources[0]?.path ?? '';
  const plot: Modifier = { sigil: '.', name: 'plot', value: /\.png$/i.test(like) ? 'png' : 'svg' };
  const modifiers = options.has('plot') ? [...options.modifiers] : [...options.modifiers, plot];
  const inputs = {
    ...found,
    options: optionsOf(modifiers, options.note),
    plan: { inputs: sources, resolved: { sources, modifiers } },
  };
  return figurePlan(request, inputs, `${inputs.stem}_heatmap_clustered`, () => drawHeatmap(loadStudy(request, inputs)));
}
