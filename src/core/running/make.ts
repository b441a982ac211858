import { StenoError } from '../errors.ts';
import { isLfsPointer, sha256 } from '../files/digest.ts';
import { interrupted } from '../files/lock.ts';
import { checkWritable, isWithin, linkTarget, locate } from '../files/paths.ts';
import { file, label, type Source } from '../files/source.ts';
import { differences, filesIn, isSamePin, isUntouched, pinOf } from '../steps/pin.ts';
import { isPeoples, type Pin, type Step } from '../steps/step.ts';
import { VERSION } from '../version.ts';
import type { Context } from './context.ts';
import { clearOutputs, type FolderUse, notWritten } from './outputs.ts';
import type { Done, Job, Plan, Work } from './plan.ts';
import { runProgram } from './programs/spawn.ts';
import type { Transaction } from './transaction/transaction.ts';

export interface Made {
  /** The plan, with what it found out while it ran. */
  plan: Plan;
  done: Done;
  inputs: Pin[];
  outputs: Pin[];
  /** Inputs that changed while it ran. */
  unsettled: string[];
  /** Every path that went through `Work`. */
  written: string[];
  /** Those of them whose old content could not be kept. */
  lost: string[];
  /** It wrote over someone's file in its output folder. */
  overwrote: boolean;
  /** It came from the content store, and nothing ran. */
  restored: boolean;
}

interface Options {
  /** The step that made these outputs before. */
  before?: Step | undefined;
  /** Takes a known result from the content store, if there is one. */
  restore?: boolean;
  /** Keeps what programs print for a failure's message, rather than showing it as it comes. */
  quiet?: boolean;
}

/** A part's text is kept in a link's record up to this length. */
const MAX_PART_TEXT = 32_000;

export async function pinInputs(
  { project, root }: Context,
  inputs: readonly Source[],
  outputs: readonly Source[],
): Promise<Pin[]> {
  const pins: Pin[] = [];
  for (const source of new Map(inputs.map((each) => [label(each), each])).values()) {
    const pin = await pinOf(project, source, outputs);
    if (!pin)
      throw new StenoError(
        'File not found',
        label(source),
        'Bring it back, or run the command again with its new name.',
      );
    const target = source.kind === 'glob' ? undefined : linkTarget(root, source.path);
    pins.push(target === undefined ? pin : { ...pin, target });
  }
  return pins;
}

/** Adds to each pin of a part the text that it has now. */
export async function quoteParts(
  { project }: Context,
  pins: Pin[],
  redact: (text: string, path: string) => string,
): Promise<void> {
  for (const pin of pins) {
    const content = pin.part === undefined || pin.kind ? undefined : await project.tree.read(pin.path);
    const part = content && (await (await project.parts()).read(pin.path, content, pin.part ?? ''));
    if (part && part.text.length <= MAX_PART_TEXT) pin.text = redact(part.text.replaceAll('\r\n', '\n'), pin.path);
  }
}

/** Runs a job inside a transaction, and pins what it read and wrote. The caller commits or rolls back. */
export async function make(
  context: Context,
  job: Job,
  open: Transaction | undefined,
  options: Options = {},
): Promise<Made> {
  const { project, root, signal } = context;
  const { method } = job;
  let { plan } = job;
  let isStep = plan.effect === 'derive';
  let lost: string[] = [];
  let inputs = isStep ? await pinInputs(context, plan.inputs, plan.outputs) : [];
  const written = new Set<string>();
  let checkWritten: (() => Map<string, FolderUse>) | undefined;

  function transaction(): Transaction {
    if (open) return open;
    throw new Error('A plan that only reads tried to change a file.');
  }

  const work: Work = {
    write(path, content) {
      checkWritable(root, path);
      transaction().write(path, content);
      written.add(path);
    },
    remove(path) {
      checkWritable(root, path);
      transaction().remove(path);
      written.add(path);
    },
    guard(snapshot) {
      const settle = transaction().guard(snapshot);
      return () => {
        const found = settle();
        for (const path of found.changed) written.add(path);
        lost = found.lost;
        return found.changed;
      };
    },
    async spawn(argv, { cwd = '.', env, show, signal: own, ...rest } = {}) {
      context.catchInterrupts?.();
      if (isStep && !isPeoples(method)) checkWritten ??= clearOutputs(context, plan, transaction(), options.before);
      if (cwd !== '.' && project.tree.kind(cwd) !== 'folder') {
        throw new StenoError('Folder not found', cwd, 'The command ran there. Make the folder again.');
      }
      const exit = await runProgram(argv, {
        ...rest,
        cwd: cwd === '.' ? root : locate(root, cwd),
        env: env ? { ...context.env, ...env } : context.env,
        signal: own ? AbortSignal.any([signal, own]) : signal,
        onLog: show && !options.quiet ? (text) => context.emit({ type: 'output', text }) : undefined,
        onStart: (pid) => open?.started(pid),
      });
      if (signal.aborted) throw interrupted();
      return exit;
    },
  };

  // A built-in's result may differ between releases, and an agent's or a link's is no function of its inputs.
  const version = method.kind === 'builtin' ? VERSION : '';
  const isRepeatable = isStep && !isPeoples(method);
  const key = sha256(JSON.stringify([version, method.command, method.argv, method.cwd, method.recipe, inputs]));
  const known = options.restore && isRepeatable ? project.store.restore(key, transaction()) : undefined;
  if (known === undefined && method.kind !== 'link') await refusePointers(context, inputs);
  const done = known === undefined ? await plan.run(work) : { summary: known };
  // A signal that came during synchronous work is seen only after a turn of the event loop.
  if (method.kind === 'builtin') await new Promise(setImmediate);
  if (signal.aborted) throw interrupted();

  if (done.found) {
    plan = { ...plan, ...done.found };
    isStep = plan.effect === 'derive';
    inputs = isStep ? await pinInputs(context, plan.inputs, plan.outputs) : [];
  }
  await plan.annotate?.(inputs);
  const folders = checkWritten?.();
  const outputs: Pin[] = [];
  for (const source of isStep ? plan.outputs : []) {
    const kind = project.tree.kind(source.path) ?? source.kind;
    const { folder, others = [] } = folders?.get(source.path) ?? {};
    const pin = await pinOf(project, { ...source, kind }, others.map(file));
    if (!pin) throw notWritten(label(source));
    outputs.push(folder ? { ...pin, folder } : pin);
  }
  const unsettled: string[] = [];
  for (const pin of inputs) {
    const isOwn = outputs.some(({ path }) => isWithin(path, pin.path));
    if (!isOwn && !isUntouched(project.tree, pin) && (await differences(project, pin, outputs)).length > 0)
      unsettled.push(label(pin));
  }
  if (isStep && method.kind !== 'link' && known === undefined) {
    project.store.keep(outputs, done.summary, isRepeatable && unsettled.length === 0 ? key : undefined);
  }
  const asBefore =
    (old: readonly Pin[] = []) =>
    (pin: Pin): Pin =>
      old.find((each) => isSamePin(each, pin) && each.folder === pin.folder && each.target === pin.target) ?? pin;
  return {
    plan,
    lost,
    done,
    // A checkout with other line ends has the same content, and must not make the record differ.
    inputs: inputs.map(asBefore(options.before?.inputs)),
    outputs: outputs.map(asBefore(options.before?.outputs)),
    unsettled,
    written: [...written],
    restored: known !== undefined,
    overwrote: [...(folders?.values() ?? [])].some((use) => use.overwrote),
  };
}

/** A pointer has the hash of the file that it stands for, so what was made from its text would pass for fresh. */
async function refusePointers({ project: { tree } }: Context, inputs: readonly Pin[]): Promise<void> {
  for (const [path] of inputs.flatMap(filesIn)) {
    const size = tree.stat(path)?.size ?? 0;
    const bytes = size > 120 && size < 1024 ? await tree.read(path) : undefined;
    if (bytes && isLfsPointer(bytes)) {
      throw new StenoError(
        'File not fetched',
        `${path} is a Git LFS pointer.`,
        'Fetch its content first: git lfs pull',
      );
    }
  }
}
