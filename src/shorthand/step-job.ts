import {
  isHandWritten,
  knowsOutputs,
  label,
  nameOf,
  type Reason,
  type Recorded,
  type Settings,
  slotsFor,
} from '../core/index.ts';
import { once, StenoError } from '../system/index.ts';
import { pathWord } from '../text/shell.ts';
import { chooseExecutor } from './choose-executor.ts';
import type { Context } from './context.ts';
import { parseCommand } from './language/grammar.ts';
import { fillProgram } from './language/rule-commands.ts';
import { quoteArgument } from './language/words.ts';
import { launched } from './launcher.ts';
import type { Job } from './plan.ts';
import { programJob } from './program-plan.ts';

/** Refuses a rule's step whose file name or cell would be run as code. */
async function checkName({ project }: Context, { rule: match }: Recorded): Promise<void> {
  if (!match || !/[^\w./-]/.test(match.row ? Object.values(match.row).join('') : match.match)) return;
  const rule = (await project.records()).rules.find(({ file }) => file === match.file);
  const unsafe = rule && fillProgram(rule.argv ?? [], slotsFor(rule, match)).unsafe;
  if (typeof unsafe !== 'string') return;
  throw new StenoError(
    'Unsafe name',
    `the rule would run ${quoteArgument(unsafe)} as code.`,
    "Pass the slot as an argument, outside the code: python3 -c '…sys.argv[1]…' {}",
  );
}

/** The job that runs a step again. It needs no history, so it works in a fresh clone. */
export async function jobOf(context: Context, step: Recorded, reasons: readonly Reason[]): Promise<Job> {
  const { kind, command } = step;
  if (isHandWritten(step))
    return { plan: await (await context.agent()).update(context, step, reasons), method: { kind, command } };
  if (kind === 'run') {
    await checkName(context, step);
    return programJob(step);
  }
  const job = await chooseExecutor({ ...context, cwd: step.cwd ?? '.' }, parseCommand(command));
  if (job.method.kind === 'agent' && kind !== 'agent') {
    throw new StenoError(
      'Cannot refresh',
      `no recipe or built-in takes ${command}`,
      'Restore its recipe, or run the command again by hand.',
    );
  }
  const [planned, known] = [job.plan.outputs.map(label).join(', '), step.outputs.map(label).join(', ')];
  if (job.plan.effect !== 'derive' || (planned !== known && knowsOutputs(step) && !step.rule)) {
    const fix = `Run the command again by hand, or drop the step: steno forget ${pathWord(nameOf(step))}`;
    throw new StenoError('Cannot refresh', `${command} would now write ${planned || 'nothing'}, not ${known}.`, fix);
  }
  return job;
}

/** Plans steps for one refresh or verification. What the agent that called steno must do itself is told to it, and left. */
export function planner(context: Context, launcher: readonly string[] | undefined): Settings['plan'] {
  // Every built-in asks for the records, which change with each step. What it wants of them does not.
  const planning = { ...context, project: { ...context.project, records: once(context.project.records) } };
  return async (step, reasons) => {
    const job = await jobOf(planning, step, reasons);
    if (job.plan.handOver) context.emit({ type: 'note', text: job.plan.brief ?? '' });
    return job.plan.handOver ? undefined : launched(context, job, launcher);
  };
}
