import { notUnderstood } from '../../../core/errors.ts';
import { readState } from '../../../core/files/disk.ts';
import { decodeText } from '../../../core/files/encoding.ts';
import { exclusively } from '../../../core/files/lock.ts';
import { isSafePath, projectPath } from '../../../core/files/paths.ts';
import { label } from '../../../core/files/source.ts';
import type { Call } from '../../../core/language/options.ts';
import { quoteArgument } from '../../../core/language/words.ts';
import type { Context } from '../../../core/running/context.ts';
import type { Outcome } from '../../../core/running/outcome.ts';
import { fileNotFound } from '../../../core/running/references.ts';
import { buildGraph } from '../../../core/steps/graph.ts';
import { freeRecordPath, writeStep } from '../../../core/steps/records.ts';
import { idNumber, nameOf, namesOf, nodeId, type Step } from '../../../core/steps/step.ts';
import { inline, plural, some } from '../../../text/style.ts';
import { withLocks } from '../locks.ts';
import { lockBeside } from './lock.ts';
import { pipelineIn } from './stages.ts';
import { type Converted, convert } from './step.ts';
import type { Read } from './variables.ts';

interface Planned extends Converted {
  step: Step;
  /** The project's step for the same first output. */
  before: Step | undefined;
  /** That one is the same command, and its own record stays. */
  isKept: boolean;
}

/** Refuses a cycle, or two steps with one output. */
async function plan({ project }: Context, converted: readonly Converted[]): Promise<Planned[]> {
  const steps = await project.steps();
  const byName = new Map(
    steps.filter(({ kind, found }) => kind !== 'link' && !found?.rule).map((step) => [nameOf(step), step]),
  );
  const planned = converted.flatMap(({ step, ...rest }) => {
    const before = step && byName.get(nameOf(step));
    const isKept = before?.command === step?.command && before?.cwd === step?.cwd && rest.why !== undefined;
    return step ? [{ ...rest, step, before, isKept }] : [];
  });
  const replaced = new Set(planned.map(({ before }) => before));
  buildGraph([...steps.filter((step) => !replaced.has(step)), ...planned.map(({ step }) => step)], project.tree);
  return planned;
}

async function record(context: Context, planned: readonly Planned[]): Promise<void> {
  const { root, project } = context;
  const olds = planned.flatMap(({ before }) => before ?? []);
  await withLocks(context, olds, 'an import', (transaction) =>
    exclusively(root, async () => {
      let next = idNumber(await project.nextId());
      for (const { step, before: old, isKept } of planned) {
        const before = old && project.again(old);
        // What steno has traced since says more than dvc.lock does.
        if (isKept || (before?.command === step.command && before.seen !== 'declared')) continue;
        const found = before ? namesOf(before) : { file: freeRecordPath(root, nameOf(step), step.command) };
        const id = before?.id ?? nodeId(next++);
        writeStep(root, transaction, { ...step, id, found: { ...step.found, ...found } }, before);
      }
    }),
  );
}

export async function importDvc(call: Call, context: Context, typed: string): Promise<Outcome> {
  const unused = ['+rename', '+replay', '+full'].find(call.has);
  if (unused)
    throw notUnderstood('Unused modifier', `${unused} is for a JSON export.`, 'To run what is stale: steno refresh');
  const read: Read = (path) => {
    const bytes = isSafePath(path) ? readState(context.root, path) : undefined;
    return bytes && decodeText(bytes, path);
  };
  const file = projectPath(context, typed);
  const text = read(file);
  if (text === undefined) throw fileNotFound(context, typed);
  const { stages, dropped } = pipelineIn(file, text, read);
  if (
    /^\s*\[parsing\]/m.test(read('.dvc/config') ?? '') &&
    stages.some(({ commands }) => commands.join().includes('--'))
  )
    dropped.push('[parsing] of .dvc/config');
  const lock = lockBeside(context, file, read);
  const all = [...new Set(stages.flatMap(({ deps, outs }) => [...deps, ...outs.map(({ path }) => path)]))];
  const converted: Converted[] = [];
  for (const stage of stages) converted.push(await convert(context, stage, lock, all));
  const planned = await plan(context, converted);
  if (call.force) await record(context, planned);

  const steps = planned.map(({ stage, step, why, before, isKept }) => ({
    stage,
    command: step.command,
    cwd: step.cwd ?? '.',
    inputs: step.inputs.map(label),
    outputs: step.outputs.map(label),
    state: isKept ? 'kept' : why ? 'stale' : 'fresh',
    ...(why && !isKept && { why }),
    ...(before && before.command !== step.command && { replaces: before.raw }),
  }));
  const isCached = planned.some(({ step }) => step.outputs.some(({ path }) => context.project.tree.ignored(path)));
  const notCarried = [
    ...converted.flatMap(({ stage, notes }) => notes.map((note) => `${stage}: ${note}`)),
    ...(dropped.length > 0 ? [`${file}: ${some(dropped)}`] : []),
    ...(isCached ? ["DVC's cache and remotes: what git ignores stays ignored, and a clone remakes it"] : []),
  ];
  const fresh = steps.filter(({ state }) => state === 'fresh').length;
  const lines = [
    `${call.force ? 'Imported' : 'Would import'} ${plural(steps.length, 'step')} from ${file}, ${fresh} of them current.`,
    ...steps.flatMap(({ stage, command, cwd, state, why, replaces }) => [
      `  ${stage}: ${state}${why ? ` (${why})` : ''}`,
      `    ${command}${cwd === '.' ? '' : ` (in ${cwd})`}`,
      ...(replaces ? [`    in place of: ${replaces}`] : []),
    ]),
    ...(notCarried.length > 0 ? ['', 'Not carried over:', ...notCarried.map((note) => `  ${note}`)] : []),
    '',
    call.force
      ? 'Nothing was run. To remake what is stale: steno refresh'
      : `To record them: steno import! ${quoteArgument(typed)}`,
  ];
  return { data: { imported: call.force, steps, notCarried }, text: () => lines.map(inline).join('\n') };
}
