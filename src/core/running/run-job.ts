import { type Job, prepare } from './choose-executor.ts';
import { checkClaims, checkOverwrite } from './claims.ts';
import type { Context } from './context.ts';
import { explain, notUnderstood } from '../errors.ts';
import { type Command, printCommand } from '../language/grammar.ts';
import { exclusively } from '../files/lock.ts';
import { make } from './make.ts';
import { type How, logFailure, type Ran, record, recordReading } from './record-job.ts';
import { label } from '../files/source.ts';
import type { Step } from '../steps/step.ts';
import { begin, type Transaction } from './transaction/transaction.ts';

/** Runs one verb command and records it. `caret` overrides what `^` stands for. */
export function perform(
  context: Context,
  command: Command,
  how: Partial<How> & { caret?: string[] } = {},
): Promise<Ran> {
  return carryOut(context, () => prepare(context, command, how.caret), {
    raw: printCommand(command),
    force: command.precision.includes('!'),
    confirm: command.precision.includes('?'),
    dry: command.modifiers.some(({ sigil, name }) => name === 'dry' && sigil !== '-'),
    ...how,
  });
}

/** Runs any job and records it: as a node, and as a step if it derives files. A failure is logged too. */
export async function carryOut(context: Context, getJob: () => Promise<Job>, how: How): Promise<Ran> {
  context.project.tree.forget();
  let transaction: Transaction | undefined;
  try {
    const job = await getJob();
    const { plan } = job;
    const check = async (): Promise<Step | undefined> => {
      const replaced = plan.effect === 'derive' ? await checkClaims(context, job, how.raw) : undefined;
      await checkOverwrite(context, job, replaced, how.force ?? false);
      return replaced;
    };
    if (how.dry || how.confirm) await check();
    if (how.dry) return preview(job, how.raw);
    if (plan.handOver) return handOver(job, how.raw);
    if (how.confirm) await confirm(context, job, how.raw);
    const subject = plan.outputs[0] ? label(plan.outputs[0]) : `${how.raw} (${process.pid})`;
    // What only reads needs no transaction, and so still works where nothing can be written.
    if (!plan.outputs[0] && plan.effect === 'read')
      return await recordReading(context, job, how, await make(context, job, undefined));
    if (plan.effect === 'derive') await checkClaims(context, job, how.raw);
    transaction = await begin(context, subject);
    const made = await make(context, job, transaction, { before: await check() });
    const open = transaction;
    return await exclusively(context.root, () => record(context, { ...job, plan: made.plan }, how, made, open));
  } catch (thrown) {
    transaction?.rollBack();
    const error = explain(thrown);
    throw error.exit === 2 || how.dry ? error : await logFailure(context, error, how);
  }
}

function preview({ plan, method }: Job, raw: string): Ran {
  const runs = plan.describe ?? method.command;
  const [inputs, outputs] = [plan.inputs.map(label), plan.outputs.map(label)];
  return {
    id: null,
    raw,
    status: 'dry',
    inputs,
    outputs,
    summary: 'Dry run: nothing was changed.',
    result: { runs, by: method.kind, ...(plan.brief && { brief: plan.brief }) },
  };
}

function handOver(job: Job, raw: string): Ran {
  const { plan, method, previous } = job;
  plan.handOver?.({ raw, method, previous });
  return { ...preview(job, raw), status: 'pending', summary: 'This one is yours to do.', text: () => plan.brief ?? '' };
}

async function confirm(context: Context, { plan }: Job, raw: string): Promise<void> {
  const writes = plan.outputs.length > 0 ? `, which writes ${plan.outputs.map(label).join(', ')}` : '';
  const question = plan.question ?? `Run ${raw.replace(/\s*\?$/, '')}${writes}?`;
  if (!context.ask)
    throw notUnderstood('Question', question, 'Nobody can answer here. To go on, run the command without the ?.');
  const answer = await context.ask(`${question} [y/N] `);
  if (!/^y(?:es)?$/i.test(answer?.trim() ?? ''))
    throw notUnderstood('Cancelled', 'nothing was run.', 'Answer y to go on.');
}
