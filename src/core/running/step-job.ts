import { pathWord } from '../../text/shell.ts';
import { StenoError } from '../errors.ts';
import { label, type Source } from '../files/source.ts';
import { parseCommand } from '../language/grammar.ts';
import { quoteArgument } from '../language/words.ts';
import { fillProgram, valuesOf } from '../steps/rules/slots.ts';
import type { Reason } from '../steps/states.ts';
import { declared, isPeoples, isUnsure, type Pin, type Step, sourceOf } from '../steps/step.ts';
import { chooseExecutor } from './choose-executor.ts';
import type { Context } from './context.ts';
import type { Job } from './plan.ts';
import { programJob } from './program-plan.ts';

/** Refuses a rule's file whose name would be run as code. */
async function checkName({ project }: Context, { match, found }: Step): Promise<void> {
  const rule =
    match !== undefined &&
    /[^\w./-]/.test(match) &&
    (await project.records()).rules.find(({ file }) => file === found?.rule?.file);
  const unsafe = rule && fillProgram(rule.argv ?? [], valuesOf(rule.each, match ?? '', rule.cwd)).unsafe;
  if (typeof unsafe !== 'string') return;
  throw new StenoError(
    'Unsafe name',
    `the rule would run ${quoteArgument(unsafe)} as code.`,
    "Pass the slot as an argument, outside the code: python3 -c '…sys.argv[1]…' {}",
  );
}

/** The job that runs a step again. It needs no history, so it works in a fresh clone. */
export async function jobOf(context: Context, step: Step, reasons: readonly Reason[]): Promise<Job> {
  const { kind, command } = step;
  if (isPeoples(step))
    return { plan: await (await context.agent()).update(context, step, reasons), method: { kind, command } };
  if (kind === 'run') {
    const { tree } = context.project;
    // A rule does not know which of its paths will be folders.
    const input = (pin: Pin): Source =>
      step.match !== undefined && !pin.kind && tree.kind(pin.path) === 'folder'
        ? { ...sourceOf(pin), kind: 'folder' }
        : sourceOf(pin);
    await checkName(context, step);
    return programJob(step, declared(step.inputs).map(input), declared(step.outputs).map(sourceOf));
  }
  const job = await chooseExecutor({ ...context, cwd: step.cwd ?? '.' }, parseCommand(command));
  if (job.method.kind === 'agent' && kind !== 'agent') {
    throw new StenoError(
      'Cannot refresh',
      `no recipe or built-in takes ${command}`,
      'Restore its recipe, or run the command again by hand.',
    );
  }
  const [planned, recorded] = [job.plan.outputs.map(label).join(', '), step.outputs.map(label).join(', ')];
  if (job.plan.effect !== 'derive' || (planned !== recorded && !isUnsure(step) && !step.found?.rule)) {
    const fix = `Run the command again by hand, or drop the step: steno forget ${pathWord(step.outputs[0].path)}`;
    throw new StenoError('Cannot refresh', `${command} would now write ${planned || 'nothing'}, not ${recorded}.`, fix);
  }
  return job;
}
