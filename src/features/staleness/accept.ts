import { StenoError } from '../../core/errors.ts';
import { exclusively } from '../../core/files/lock.ts';
import { isWithin } from '../../core/files/paths.ts';
import { file, label } from '../../core/files/source.ts';
import { canReach, patternOf } from '../../core/files/tree.ts';
import { parseCommand } from '../../core/language/grammar.ts';
import type { Call } from '../../core/language/options.ts';
import { chooseExecutor } from '../../core/running/choose-executor.ts';
import type { Context } from '../../core/running/context.ts';
import { quoteParts, tracedAgain } from '../../core/running/inputs.ts';
import type { Outcome } from '../../core/running/outcome.ts';
import { executableIn } from '../../core/running/outputs.ts';
import { isSamePin, pinOf } from '../../core/steps/pin.ts';
import { directly, writeStep } from '../../core/steps/records.ts';
import { type Evidence, judge, recipeHash } from '../../core/steps/staleness.ts';
import { nameOf, namesOf, type Pin, type Step, sourceOf } from '../../core/steps/step.ts';
import { redact } from '../../text/redact.ts';
import { pathWord } from '../../text/shell.ts';
import { notTracked, pathsNamed, stepsNamed } from './select.ts';
import { stepLine } from './stale-text.ts';

/** Today's pin. An ignored file that is not here keeps what the step that makes it recorded, or what it had. */
async function repin(evidence: Evidence, step: Step, pin: Pin, without: readonly Pin[]): Promise<Pin | undefined> {
  if (!canReach(evidence.tree, patternOf(pin).base)) return pin;
  const others =
    pin.folder === 'shared' ? evidence.tree.list(pin.path).filter((path) => !Object.hasOwn(pin.files ?? {}, path)) : [];
  const now = await pinOf(evidence, sourceOf(pin), [...without.map(sourceOf), ...others.map(file)]);
  if (now)
    return isSamePin(pin, now)
      ? pin
      : {
          ...now,
          ...(pin.folder && { folder: pin.folder }),
          ...(pin.target && { target: pin.target }),
          ...(pin.traced && { traced: true }),
        };
  if (pin.sha256 && evidence.tree.ignored(pin.kind ? `${pin.path}/` : pin.path) && !evidence.tree.kind(pin.path)) {
    const made = evidence.graph.maker(pin.path)?.outputs.find((output) => label(output) === label(pin));
    return made && !made.kind ? made : pin;
  }
  if (pin.traced && (without.length > 0 || step.outputs.length > 1)) return undefined;
  const isOutput = step.outputs.some((output) => isWithin(output.path, pin.path)) && step.kind !== 'link';
  const remedy = isOutput ? 'Remake it with steno refresh' : `Run the command again with the new name (${step.raw})`;
  throw new StenoError(
    'Cannot accept',
    `${label(pin)} is gone.`,
    `${remedy}, or drop the step: steno forget ${pathWord(nameOf(step))}`,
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
  const { unsettled: _unsettled, recipe: _recipe, looks: _looks, ...kept } = step;
  const kind = await kindOf(context, step);
  const recipe = kind === 'recipe' || kind === 'builtin' ? recipeHash(evidence.config, step) : undefined;
  const all = async (pins: readonly Pin[], without: readonly Pin[]): Promise<Pin[]> =>
    (await Promise.all(pins.map((pin) => repin(evidence, step, pin, without)))).filter((pin) => pin !== undefined);
  const { pins, looks } = await tracedAgain(context, step);
  const inputs = await all(step.inputs, step.outputs);
  const named = new Set(inputs.map(label));
  inputs.push(...pins.filter((pin) => !named.has(label(pin))));
  const outputs = (await all(step.outputs, [])) as Step['outputs'];
  if (outputs.length === 0)
    throw new StenoError('Cannot accept', `${nameOf(step)} is gone.`, 'Remake it with steno refresh');
  // Nobody saw what the program reads now, so the step must not say that it was traced.
  const best = step.best ?? step.seen;
  const isUnseen = best && best !== 'declared' && inputs.some((pin, index) => pin !== step.inputs[index]);
  const isEdit = kind !== 'link' && outputs.some((pin, index) => pin !== step.outputs[index]);
  if (kind === 'link') await quoteParts(context, inputs, redact);
  return {
    ...kept,
    kind: recipe ? 'recipe' : kind,
    ...(recipe && { recipe }),
    inputs,
    outputs,
    ...(isEdit && { accepted: true }),
    ...(looks.length > 0 && { looks }),
    ...(step.executable && { executable: executableIn(context.project.tree, outputs, step) }),
    ...(isUnseen && { seen: 'declared', best }),
    found: namesOf(step),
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
    reasons.some(({ change }) => !['upstream', 'absent', 'unreachable'].includes(change)),
  );
  const unrun = needing.find(({ step }) => step.found?.isGone || (step.found?.rule && step.found.fault === 'unrun'));
  if (unrun)
    throw new StenoError(
      'Cannot accept',
      `${unrun.step.match} is new to ${unrun.step.id}'s rule, or gone from it.`,
      'Run steno refresh, or name the outputs to accept.',
    );
  // All are worked out before any is written, so a refusal changes nothing.
  const steps: Step[] = [];
  for (const { step } of needing) steps.push(await accepted(context, evidence, step));
  if (steps.length > 0) {
    await exclusively(context.root, () => {
      for (const [index, step] of steps.entries())
        writeStep(context.root, directly(context.root), step, needing[index]?.step);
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
