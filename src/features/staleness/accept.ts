import { StenoError } from '../../core/errors.ts';
import { writeAtomic } from '../../core/files/disk.ts';
import { exclusively } from '../../core/files/lock.ts';
import { isWithin } from '../../core/files/paths.ts';
import { file, label } from '../../core/files/source.ts';
import { parseCommand } from '../../core/language/grammar.ts';
import type { Call } from '../../core/language/options.ts';
import { quoteArgument } from '../../core/language/words.ts';
import { chooseExecutor } from '../../core/running/choose-executor.ts';
import type { Context } from '../../core/running/context.ts';
import { quoteParts } from '../../core/running/make.ts';
import type { Outcome } from '../../core/running/outcome.ts';
import { isSamePin, pinOf } from '../../core/steps/pin.ts';
import { type Evidence, judge, recipeHash } from '../../core/steps/staleness.ts';
import { fileOf, nameOf, type Pin, printStep, type Step, sourceOf } from '../../core/steps/step.ts';
import { redact } from '../../text/redact.ts';
import { notTracked, pathsNamed, stepsNamed } from './select.ts';
import { stepLine } from './stale-text.ts';

/** Today's pin. An ignored file that is not here keeps what the step that makes it recorded, or what it had. */
async function repin(evidence: Evidence, step: Step, pin: Pin, without: readonly Pin[]): Promise<Pin> {
  const others =
    pin.folder === 'shared' ? evidence.tree.list(pin.path).filter((path) => !Object.hasOwn(pin.files ?? {}, path)) : [];
  const now = await pinOf(evidence, sourceOf(pin), [...without.map(sourceOf), ...others.map(file)]);
  if (now)
    return isSamePin(pin, now)
      ? pin
      : { ...now, ...(pin.folder && { folder: pin.folder }), ...(pin.target && { target: pin.target }) };
  if (pin.sha256 && evidence.tree.ignored(pin.kind ? `${pin.path}/` : pin.path) && !evidence.tree.kind(pin.path)) {
    const made = evidence.graph.maker(pin.path)?.outputs.find((output) => label(output) === label(pin));
    return made && !made.kind ? made : pin;
  }
  const isOutput = step.outputs.some((output) => isWithin(output.path, pin.path)) && step.kind !== 'link';
  const remedy = isOutput ? 'Remake it with steno refresh' : `Run the command again with the new name (${step.raw})`;
  throw new StenoError(
    'Cannot accept',
    `${label(pin)} is gone.`,
    `${remedy}, or drop the step: steno forget ${quoteArgument(nameOf(step))}`,
  );
}

/** An old node becomes a built-in's step if that can make the same outputs, and is otherwise the agent's. */
async function kindOf(context: Context, step: Step): Promise<Step['kind']> {
  if (step.found?.legacy === undefined) return step.kind;
  try {
    const { plan, method } = await chooseExecutor({ ...context, cwd: '.', emit: () => {} }, parseCommand(step.command));
    return plan.effect === 'derive' && plan.outputs.map(label).join() === step.outputs.map(label).join()
      ? method.kind
      : 'agent';
  } catch {
    return 'agent';
  }
}

async function accepted(context: Context, evidence: Evidence, step: Step): Promise<Step> {
  const { unsettled: _unsettled, recipe: _recipe, ...kept } = step;
  const kind = await kindOf(context, step);
  const recipe = kind === 'recipe' || kind === 'builtin' ? recipeHash(evidence.config, step) : undefined;
  const inputs = await Promise.all(step.inputs.map((pin) => repin(evidence, step, pin, step.outputs)));
  const outputs = (await Promise.all(step.outputs.map((pin) => repin(evidence, step, pin, [])))) as Step['outputs'];
  const isEdit = kind !== 'link' && outputs.some((pin, index) => pin !== step.outputs[index]);
  if (kind === 'link') await quoteParts(context, inputs, redact);
  return {
    ...kept,
    kind: recipe ? 'recipe' : kind,
    ...(recipe && { recipe }),
    inputs,
    outputs,
    ...(isEdit && { accepted: true }),
    found: { file: fileOf(step) },
  };
}

export async function run(call: Call, context: Context): Promise<Outcome> {
  const evidence = await context.project.evidence();
  const { graph } = evidence;
  const named = (await pathsNamed(context, call.args)).flatMap((typed) => {
    const steps = stepsNamed(context, graph.steps, typed);
    if (steps.length === 0) throw notTracked(typed, graph.steps);
    return steps;
  });
  const chosen = new Set(call.args.length > 0 ? named : graph.steps);
  const verdicts = await judge(
    evidence,
    graph.steps.filter((step) => chosen.has(step)),
  );
  const needing = verdicts.filter(({ reasons }) =>
    reasons.some(({ change }) => change !== 'upstream' && change !== 'absent'),
  );
  // All are worked out before any is written, so a refusal changes nothing.
  const steps: Step[] = [];
  for (const { step } of needing) steps.push(await accepted(context, evidence, step));
  if (steps.length > 0) {
    await exclusively(context.root, () => {
      for (const step of steps) writeAtomic(context.root, fileOf(step), printStep(step));
    });
    context.project.forget();
  }
  const list = steps.map(({ id, raw, outputs }) => ({ id, raw, outputs: outputs.map(label) }));
  return {
    data: { accepted: list },
    text: (style) =>
      list.map((step) => `Accepted ${stepLine(step, style)}`).join('\n') ||
      'Nothing to accept: the records match the files.',
  };
}
