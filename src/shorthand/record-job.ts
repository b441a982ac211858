import {
  type Attempt,
  claim,
  type Done,
  describeStep,
  file,
  filesIn,
  isPin,
  isTraced,
  label,
  pinOf,
  printStep,
  unfolded,
} from '../core/index.ts';
import {
  type Digest,
  exclusively,
  explain,
  filesBeneath,
  privateFolder,
  type StenoError,
  writeAtomic,
} from '../system/index.ts';
import { some } from '../text/style.ts';
import type { Context } from './context.ts';
import { foundText } from './dependencies-text.ts';
import { MAIN, type Node } from './history/history.ts';
import { Failed, type Ran } from './outcome.ts';
import type { How, Job } from './plan.ts';
import { rootPattern } from './root-pattern.ts';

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

function ranOf({ id, raw, inputs, outputs, summary = '' }: Node, { result = {}, text }: Done): Ran {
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
async function hashesOf({ project, root }: Context, made: Attempt): Promise<Record<string, Digest | null>> {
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
async function recordWriting(context: Context, job: Job, how: How, made: Attempt): Promise<Ran> {
  const { project } = context;
  const { method, recipe, previous } = job;
  const { plan, run } = made;
  const node = newNode(context, await project.nextId(), how);
  const [inputs, derived] = [unfolded(run.facts.filter(isPin)).map(label), unfolded(run.outputs).map(label)];
  node.inputs = [...new Set([...plan.inputs.map(label), ...inputs])];
  const written = plan.effect === 'derive' && !made.done.found ? [] : made.written;
  node.outputs = [...new Set([...derived, ...written.filter((path) => project.tree.kind(path))])];
  Object.assign(node, { summary: made.done.summary, method: { ...method, recipe } }, previous && { previous });
  node.hashes = method.kind === 'link' ? {} : await hashesOf(context, made);

  // Another process may have changed the steps meanwhile, and the program may have written what nobody named.
  const held = await project.records();
  const replaced = derived.length > 0 ? await claim(context, { plan, method }, how.raw, run) : undefined;
  const named = new Set([...inputs, ...derived]);
  const had = [...(replaced?.inputs.filter((each) => !isTraced(each)) ?? []), ...(replaced?.outputs ?? [])];
  const dropped = had.map(label).filter((name) => !named.has(name));
  if (replaced && dropped.length > 0) {
    const text = `This replaces ${describeStep(replaced)}, and has no ${some(dropped)}. steno undo! brings that back.`;
    context.emit({ type: 'note', text });
  }
  if (derived.length === 0) {
    const pins = await Promise.all(node.outputs.map((path) => pinOf(project, file(path))));
    project.results.keep({ outputs: pins.filter((pin) => pin !== undefined), summary: made.done.summary, machine: [] });
  }
  const { id, raw, branch } = how.replayOf && replaced?.command === method.command ? replaced : node;
  const { step, backups } = made.commit({ id, raw, ...(branch !== MAIN && { branch }) }, replaced, node.id);
  if (step) {
    project.wrote(step, held);
    node.step = step.file;
  }
  if (replaced && node.step) {
    backups[node.step] = `.steno/backups/${node.id}/${node.step}`;
    privateFolder(context.root, 'backups');
    writeAtomic(context.root, backups[node.step] as string, printStep(replaced));
  }
  const modified = [...Object.keys(backups).filter((path) => path !== node.step), ...made.lost];
  if (modified.length > 0) node.modified = modified;
  if (Object.keys(backups).length > 0) node.backups = backups;
  const kept = made.onlyCopies.filter((path) => backups[path]);
  if (kept.length > 0)
    context.emit({ type: 'note', text: `The old content of ${some(kept)} is in .steno/backups/${node.id}/.` });
  for (const path of run.unsettled ?? [])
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
  const done = step && plan.program ? { ...made.done, ...foundText(project, step, await project.steps()) } : made.done;
  return {
    ...ranOf(node, { ...done, result: { ...made.done.result, ...done.result } }),
    id: tracked || step ? node.id : null,
  };
}

/** Logs a command that changed no file. */
async function recordReading(context: Context, job: Job, how: How, { done, plan }: Attempt): Promise<Ran> {
  const fields = {
    inputs: plan.inputs.map(label),
    summary: done.summary,
    method: job.method,
    ...(job.previous && { previous: job.previous }),
  };
  const id = await logNode(context, how, fields);
  return { ...ranOf({ ...newNode(context, '', how), ...fields }, done), id };
}

export function recordJob(context: Context, job: Job, how: How, made: Attempt, isWriting: boolean): Promise<Ran> {
  if (!isWriting) return recordReading(context, job, how, made);
  return exclusively(context.root, () => recordWriting(context, job, how, made));
}
