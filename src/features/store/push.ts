import fs from 'node:fs';
import { join } from 'node:path';
import { canReach } from '../../core/index.ts';
import { isSecretName } from '../../plugins/facts/visible.ts';
import type { Call, Context, Outcome } from '../../shorthand/index.ts';
import {
  discard,
  exact,
  groupBy,
  isLfsPointer,
  isSame,
  linkTarget,
  mayBeLfsPointer,
  parentOf,
  StenoError,
  scratchName,
  sha256,
  stampOf,
  writeWhole,
} from '../../system/index.ts';
import { inline, plural, type Style, some } from '../../text/style.ts';
import { keepHeapSmall } from './heap.ts';
import { printList } from './lists.ts';
import { openRemote } from './open.ts';
import { type PinnedFile, type PinnedSet, pinnedFiles, pinnedSets } from './pinned.ts';
import { bytesText, progressOf } from './progress.ts';
import type { Remote, Upload } from './remote.ts';
import { selectionOf } from './selection.ts';

export interface Pushed {
  store: string;
  /** With `.dry`, what would be sent. */
  sent: string[];
  bytes: number;
  /** How many files the store already had. */
  present: number;
  /** Here these are not what the records pin. */
  changed: string[];
  /** The store lacks these, and they are not here either. */
  absent: string[];
  /** Named like files of secrets, which never go. */
  secrets: string[];
  /** Ignored inputs, left out for want of `+data`. */
  data: string[];
}

/** A folder with more files to send than this is shown as one line. */
const MOST_NAMED = 10;

/** Names every file or the folder that it lies in, so that none goes unseen among many. */
const listing = (paths: readonly string[]): string[] =>
  [...groupBy(paths, parentOf)].flatMap(([folder, files]) =>
    files.length > MOST_NAMED
      ? `  ${inline(folder)}/ (${files.length} files)`
      : files.map((path) => `  ${inline(path)}`),
  );

/** The file as it can be sent, if it holds what a record pins. */
function uploadOf({ project: { tree }, root }: Context, { path, digests }: PinnedFile): Upload | undefined {
  const stats = canReach(tree, path) ? tree.stat(path) : undefined;
  const digest = stats && tree.digest(path);
  if (!stats || !digest || !digests.some((each) => exact(each) === exact(digest))) return undefined;
  const absolute = join(root, path);
  // A pointer has the digest of the file that it stands for.
  if (mayBeLfsPointer(stats.size) && isLfsPointer(fs.readFileSync(absolute))) return undefined;
  return { hash: exact(digest), absolute, size: stats.size, stamp: stampOf(stats) };
}

/** The list of a set's files, written to `folder`, if they are known. */
function uploadOfList({ pin }: PinnedSet, folder: string): Upload | undefined {
  const [text, hash] = [printList(pin), exact(pin.digest)];
  if (sha256(text) !== hash) return undefined;
  const absolute = join(folder, scratchName());
  writeWhole(absolute, text);
  const stats = fs.statSync(absolute);
  return { hash, absolute, size: stats.size, stamp: stampOf(stats) };
}

/** A record that came through git may call any ignored file an output. Someone who can be asked decides. */
async function confirm({ ask, project }: Context, files: readonly PinnedFile[]): Promise<void> {
  const isForeign = ({ path, maker, digests }: PinnedFile): boolean =>
    maker !== undefined && !project.results.made(path, digests[0]);
  const foreign = ask ? files.filter(isForeign).map(({ path }) => path) : [];
  if (foreign.length === 0) return;
  const answer = await ask?.(`No step made ${some(foreign)} in this copy of the project. Send all the same? [y/N] `);
  if (!/^y(?:es)?$/i.test(answer?.trim() ?? ''))
    throw new StenoError('Cancelled', 'nothing was sent.', 'To send only some files, name them: steno push PATH');
}

function pushText(pushed: Pushed, isDry: boolean, style: Style): string {
  const { store, sent, bytes, present, changed, absent, secrets, data } = pushed;
  const had = present > 0 ? ` It already had ${plural(present, 'file')}.` : '';
  const total = `${plural(sent.length, 'file')} (${bytesText(bytes)}) to ${inline(store)}.${had}`;
  return [
    sent.length === 0 ? `Nothing to send to ${inline(store)}.${had}` : `${isDry ? 'Would send' : 'Sent'} ${total}`,
    ...(isDry ? sent.map((path) => `  ${inline(path)}`) : []),
    changed.length > 0 &&
      `${style.warn('Not sent')}, since the records pin other content: ${some(changed)}\n  Record what is here with steno refresh or steno accept, and push again.`,
    absent.length > 0 && `Neither here nor in the store: ${some(absent)}`,
    secrets.length > 0 && `Never sent, since the name is that of a secret: ${some(secrets)}`,
    data.length > 0 && `Ignored inputs go only with steno push +data: ${some(data)}`,
  ]
    .filter(Boolean)
    .join('\n');
}

async function push(call: Call, context: Context, remote: Remote, scratch: string): Promise<Pushed> {
  const { project } = context;
  const records = { ...(await project.records()), steps: await project.steps() };
  const selection = selectionOf(context, call.args);
  const [allFiles, allSets] = [pinnedFiles(context, records), pinnedSets(context, records)];
  selection.check(
    allFiles,
    allSets.filter(({ pin }) => !pin.files),
  );

  const pushed: Pushed = {
    store: remote.name,
    sent: [],
    bytes: 0,
    present: 0,
    changed: [],
    absent: [],
    secrets: [],
    data: [],
  };
  const isSecret = (path: string): boolean =>
    isSecretName(path) || (canReach(project.tree, path) && isSecretName(linkTarget(context, path) ?? ''));
  const files: [PinnedFile, Upload | undefined][] = [];
  for (const file of allFiles.filter(({ path }) => selection.hasFile(path))) {
    if (isSecret(file.path)) pushed.secrets.push(file.path);
    else if (!file.maker && !call.has('+data')) pushed.data.push(file.path);
    else files.push([file, uploadOf(context, file)]);
  }
  const sets = allSets.filter((set) => set.pin.count && selection.hasSet(set) && (set.isOutput || call.has('+data')));
  const hashOf = ([{ digests }, upload]: (typeof files)[number]): string => upload?.hash ?? exact(digests[0]);
  const sizes = await remote.sizes([...new Set([...files.map(hashOf), ...sets.map(({ pin }) => exact(pin.digest))])]);

  /** A size that differs is the sign of a copy that was cut short. Some services give none. */
  const isHeld = (hash: string, upload: Upload | undefined): boolean =>
    upload ? !call.force && [upload.size, -1].includes(sizes.get(hash) ?? Number.NaN) : sizes.has(hash);
  const isHere = (path: string): boolean => canReach(project.tree, path) && project.tree.kind(path) !== undefined;
  const lacking = (path: string): string[] => (isHere(path) ? pushed.changed : pushed.absent);
  const isEdited = ({ path, digests }: PinnedFile): boolean =>
    isHere(path) && !digests.some((digest) => isSame(digest, project.tree.digest(path)));
  const due: [PinnedFile, Upload][] = [];
  for (const [file, upload] of files) {
    if (isHeld(hashOf([file, upload]), upload) && (upload || !isEdited(file))) pushed.present++;
    else if (upload) due.push([file, upload]);
    else lacking(file.path).push(file.path);
  }
  const uploads = new Map(due.map(([, upload]) => [upload.hash, upload]));
  pushed.bytes = [...uploads.values()].reduce((sum, { size }) => sum + size, 0);
  for (const set of sets) {
    const upload = uploadOfList(set, scratch);
    if (isHeld(exact(set.pin.digest), upload)) continue;
    if (upload) uploads.set(upload.hash, upload);
    else lacking(set.path).push(`${set.path}/`);
  }
  pushed.sent = due.map(([{ path }]) => path);
  if (call.has('.dry') || uploads.size === 0) return pushed;

  if (due.length > 0) context.emit({ type: 'note', text: ['Sending:', ...listing(pushed.sent)].join('\n') });
  await confirm(
    context,
    due.map(([file]) => file),
  );
  const changed = await remote.send([...uploads.values()], progressOf(context, 'Sending', uploads.size, pushed.bytes));
  const lost = new Set(changed.map(({ hash }) => hash));
  pushed.sent = [];
  for (const [{ path }, { hash }] of due) (lost.has(hash) ? pushed.changed : pushed.sent).push(path);
  return pushed;
}

export async function run(call: Call, context: Context): Promise<Outcome<Pushed>> {
  const remote = openRemote(context);
  await keepHeapSmall(context);
  const scratch = join(context.project.work().folder, scratchName());
  fs.mkdirSync(scratch);
  const pushed = await push(call, context, remote, scratch).finally(() => discard(scratch));
  return { data: pushed, text: (style) => pushText(pushed, call.has('.dry'), style), found: pushed.changed.length > 0 };
}
