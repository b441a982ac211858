import fs from 'node:fs';
import { type Digest, digester, isSame } from '../../core/files/digest.ts';
import { ifPresent } from '../../core/files/disk.ts';
import { gitIfThere } from '../../core/files/git/git.ts';
import { nearest } from '../../core/files/paths.ts';
import { label } from '../../core/files/source.ts';
import type { Context } from '../../core/running/context.ts';
import { keptAt } from '../../core/running/transaction/snapshot.ts';
import type { Reason } from '../../core/steps/states.ts';
import { digestOf, type Pin, type Step } from '../../core/steps/step.ts';
import { lineDiff } from '../../text/line-diff.ts';
import { redact } from '../../text/redact.ts';
import { share } from './excerpts.ts';

/** How many of a file's commits are searched for the content that a step recorded. */
const MAX_COMMITS = 30;
const MAX_BYTES = 4 * 2 ** 20;

/** A file as it was when it had this digest: from a snapshot, the content store or git. */
function textWith({ root, project }: Context, path: string, digest: Digest | undefined): string | undefined {
  if (!digest) return undefined;
  const isIt = (text: string | undefined): boolean => {
    if (text === undefined) return false;
    const hash = digester();
    hash.update(Buffer.from(text));
    return isSame(hash.finish(), digest);
  };
  const kept = (ifPresent(() => fs.readFileSync(keptAt(root, digest))) ?? project.store.read(digest))?.toString();
  if (isIt(kept)) return kept;
  for (const commit of (nearest(root, ['.git']) &&
    gitIfThere(root, ['log', `-${MAX_COMMITS}`, '--format=%H', '--', path])?.match(/\w+/g)) ||
    []) {
    const text = gitIfThere(root, ['show', `${commit}:./${path}`]);
    if (isIt(text)) return text;
  }
  return undefined;
}

async function diffOf(context: Context, pins: readonly Pin[], { path: named, change, to }: Reason): Promise<string> {
  const { tree } = context.project;
  const pin = pins.find((each) => label(each) === named) ?? pins.find(({ files }) => files?.[named]);
  const path = pin && !pin.kind ? pin.path : named;
  const title = `${named}: ${change}${to ? `, now ${to}` : ''}`;
  if (!['modified', 'added'].includes(change) || (tree.stat(path)?.size ?? 0) > MAX_BYTES) return title;
  const part = pin?.kind ? undefined : pin?.part;
  const partOf = async (text: string | undefined): Promise<string | undefined> =>
    part === undefined || text === undefined
      ? text
      : (await (await context.parts()).read(path, Buffer.from(text), part))?.text;
  const now = await partOf(Buffer.from((await tree.read(path)) ?? []).toString());
  if (now === undefined || now.includes('\0')) return title;
  const digest = pin && (pin.kind ? pin.files?.[named] : (pin.file ?? digestOf(pin)));
  const old = change === 'added' ? '' : (pin?.text ?? (await partOf(textWith(context, path, digest))));
  if (old === undefined) return `${title}. The old text is not at hand; it now reads:\n${redact(now, path)}`;
  return `${title}\n${lineDiff(redact(old, path), redact(now, path), { most: 5000 }).text}`;
}

/** How a step's sources have changed since it ran. */
export function sourceDiffs(
  context: Context,
  step: Step,
  reasons: readonly Reason[],
  tokens: number,
): Promise<string[]> {
  return share(reasons, tokens, (reason) => diffOf(context, step.inputs, reason));
}
