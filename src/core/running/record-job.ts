import { some } from '../../text/style.ts';
import { explain, type StenoError } from '../errors.ts';
import type { Digest } from '../files/digest.ts';
import { filesBeneath, privateFolder, writeAtomic } from '../files/disk.ts';
import { exclusively } from '../files/lock.ts';
import { rootPattern } from '../files/paths.ts';
import { file, label } from '../files/source.ts';
import { MAIN, type Node } from '../history/history.ts';
import { printStep } from '../steps/format/whole.ts';
import { describeStep } from '../steps/graph.ts';
import { filesIn, pinOf } from '../steps/pin.ts';
import { freeRecordPath, writeStep } from '../steps/records.ts';
import { declared, fileOf, namesOf, type Step } from '../steps/step.ts';
import type { Claim } from './claims.ts';
import type { Context } from './context.ts';
import type { Made } from './make.ts';
import { Failed, type Ran } from './outcome.ts';
import type { How, Job } from './plan.ts';
import { sightingOf } from './sighting-text.ts';
import type { Transaction } from './transaction/transaction.ts';

interface Writing {
  transaction: Transaction;
  claim: Claim;
}

function newNode({ project, cwd }: Context, id: string, { raw, replayOf }: How): Node {
  const branch = project.history().graph.currentBranch;
  const timestamp = new Date().toISOString();
  return {
    id,
    timestamp,
    raw,
    status: 'complete',
    inputs: [],
    outputs: [],
    branch,
    ...(cwd !== '.' && { cwd }),
    ...(replayOf && { replayOf }),
  };
}

function ranOf({ id, raw, inputs, outputs, summary = '' }: Node, { result = {}, text }: Made['done']): Ran {
  return { id, raw, status: 'complete', inputs, outputs, summary, result, ...(text && { text }) };
}

export async function logNode(context: Context, how: How, fields: Partial<Node>): Promise<string | null> {
  const { project } = context;
  if (!project.history().tracked) return null;
  try {
    return await exclusively(context.root, async () => {
      const id = fields.id ?? (await project.nextId());
      project.historyFile.append({ ...newNode(context, id, how), ...fields });
      return id;
    });
  } catch (error) {
    context.emit({ type: 'note', text: `This command is not in history. ${explain(error).headline}` });
    return null;
  }
}

export async function logFailure(context: Context, error: StenoError, how: How): Promise<Failed> {
  const { raw } = how;
  const summary = `Failed: ${error.type.toLowerCase()}`;
  const id = await logNode(context, how, {
    status: 'failed',
    error: error.headline.replace(rootPattern(context.root), ''),
    summary,
  });
  return new Failed(error, {
    id,
    raw,
    status: 'failed',
    inputs: [],
    outputs: [],
    summary,
    result: {},
    error: error.headline,
  });
}

/** What `undo!` compares with, to tell whether anyone has changed a file since. */
async function hashesOf({ project, root }: Context, made: Made): Promise<Record<string, Digest | null>> {
  const hashes = new Map<string, Digest | null>(made.run.outputs.flatMap(filesIn));
  const shared = made.run.outputs.filter(({ part }) => part !== undefined).map(({ path }) => path);
  for (const written of [...made.written, ...shared]) {
    for (const path of project.tree.kind(written) === 'folder' ? filesBeneath(root, written) : [written]) {
      hashes.set(path, project.tree.digest(path) ?? null);
    }
  }
  return Object.fromEntries(hashes);
}

/** Writes the step, commits the files and logs the node. The caller holds the state lock. */
async function recordWriting(
  context: Context,
  job: Job,
  how: How,
  made: Made,
  { transaction, claim }: Writing,
): Promise<Ran> {
  const { project } = context;
  const { plan, method, previous } = job;
  const node = newNode(context, await project.nextId(), how);
  node.inputs = [...new Set([...plan.inputs, ...made.run.inputs].map(label))];
  const written = plan.effect === 'derive' && !made.done.found ? [] : made.written;
  const derived = made.run.outputs.map(label);
  node.outputs = [...new Set([...derived, ...written.filter((path) => project.tree.kind(path))])];
  Object.assign(node, { summary: made.done.summary, method }, previous && { previous });
  node.hashes = method.kind === 'link' ? {} : await hashesOf(context, made);

  const [first, ...others] = made.run.outputs;
  let step: Step | undefined;
  let replaced: Step | undefined;
  if (first) {
    replaced = await claim.renew(made);
    const { id, raw, branch } = how.replayOf && replaced?.command === method.command ? replaced : node;
    const named = new Set([...made.run.inputs, ...made.run.outputs].map(label));
    const dropped = [...declared(replaced?.inputs ?? []), ...(replaced?.outputs ?? [])]
      .map(label)
      .filter((name) => !named.has(name));
    if (replaced && dropped.length > 0) {
      const text = `This replaces ${describeStep(replaced)}, and has no ${some(dropped)}. steno undo! brings that back.`;
      context.emit({ type: 'note', text });
    }
    node.step = replaced ? fileOf(replaced) : freeRecordPath(context.root, label(first), method.command);
    const found = replaced ? namesOf(replaced) : { file: node.step };
    const onBranch = branch !== undefined && branch !== MAIN && { branch };
    step = writeStep(
      context.root,
      transaction,
      { ...method, id, raw, ...onBranch, ...made.run, outputs: [first, ...others], found },
      replaced,
    );
  } else {
    const pins = await Promise.all(node.outputs.map((path) => pinOf(project, file(path))));
    project.store.keep(
      pins.filter((pin) => pin !== undefined),
      made.done.summary,
    );
  }
  const backups = transaction.commit(node.id);
  if (step) project.wrote(step);
  if (replaced && node.step) {
    backups[node.step] = `.steno/backups/${node.id}/${node.step}`;
    privateFolder(context.root, 'backups');
    writeAtomic(context.root, backups[node.step] as string, printStep(replaced));
  }
  const modified = [...Object.keys(backups).filter((path) => path !== node.step), ...made.lost];
  if (modified.length > 0) node.modified = modified;
  if (Object.keys(backups).length > 0) node.backups = backups;
  for (const path of made.run.unsettled ?? [])
    context.emit({ type: 'note', text: `${path} changed while the command ran, so the step is stale.` });

  const { tracked } = project.history();
  try {
    if (tracked) project.historyFile.append(node);
  } catch (error) {
    context.emit({
      type: 'note',
      text: `The files are written, but the command is not in history. ${explain(error).headline}`,
    });
  }
  const done =
    step && plan.program ? { ...made.done, ...sightingOf(step, await project.steps(), project.tree) } : made.done;
  return {
    ...ranOf(node, { ...done, result: { ...made.done.result, ...done.result } }),
    id: tracked || step ? node.id : null,
  };
}

/** Logs a command that changed no file. */
async function recordReading(context: Context, job: Job, how: How, { done, plan }: Made): Promise<Ran> {
  const fields = {
    inputs: plan.inputs.map(label),
    summary: done.summary,
    method: job.method,
    ...(job.previous && { previous: job.previous }),
  };
  const id = await logNode(context, how, fields);
  return { ...ranOf({ ...newNode(context, '', how), ...fields }, done), id };
}

export function recordJob(context: Context, job: Job, how: How, made: Made, writing?: Writing): Promise<Ran> {
  if (!writing) return recordReading(context, job, how, made);
  return exclusively(context.root, () => recordWriting(context, job, how, made, writing));
}
