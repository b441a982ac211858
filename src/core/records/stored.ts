import * as z from 'zod/mini';
import { type Digest, exact, isSafePath, OUTSIDE, once, StenoError, shaped, withLf } from '../../system/index.ts';
import { pathWord } from '../../text/shell.ts';
import { type Source, sourceOf } from '../tree/source.ts';
import { type Fact, type ForeignFact, isForeign, type Pin, type Run } from './run.ts';

/** What reading a record needs of a kind of fact. */
export interface FactFormat {
  /** Checks its stored fields, beside its path and digest. Any others are dropped. */
  fields?(): z.ZodMiniObject;
}

export type FactFormats = ReadonlyMap<string, FactFormat>;
export type Refuse = (why: string) => StenoError;

/** The schemas that the formats share. */
export const shapes = once(() => {
  const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/, 'should be a SHA-256'));
  const digest = z.string().check(z.regex(/^[0-9a-f]{64}(?:\/[0-9a-f]{64})?$/, 'should be a SHA-256'));
  const path = z.string().check(z.refine(isSafePath, 'is outside the project'));
  const [text, texts, flag] = [z.optional(z.string()), z.optional(z.array(z.string())), z.optional(z.literal(true))];
  const fold = z.object({ like: texts, flat: flag, ignored: flag, except: z.optional(z.array(path)) });
  const hashes = { sha256: z.optional(hash), lf: z.optional(hash) };
  const source = { path, kind: z.optional(z.enum(['folder', 'glob'])), part: text };
  const pin = z.object({
    ...source,
    ...hashes,
    target: z.optional(path),
    file: z.optional(digest),
    text,
    files: z.optional(z.record(path, digest)),
    count: z.optional(z.number()),
    fold: z.optional(fold),
    folder: z.optional(z.enum(['kept', 'shared'])),
    traced: flag,
  });
  const method = {
    kind: z.enum(['builtin', 'recipe', 'run', 'link', 'agent']),
    command: z.string(),
    argv: texts,
    cwd: z.optional(path),
    globs: z.optional(z.array(path)),
    ignore: z.optional(z.array(path)),
    env: texts,
    litter: z.optional(z.array(path)),
    trace: z.optional(z.literal(false)),
  };
  const row = z.optional(z.record(z.string(), z.string()));
  const by = { id: z.string(), raw: z.string() };
  const head = {
    ...{ seal: z.optional(hash), id: text, raw: text, branch: text, match: text, row, recipe: z.optional(hash) },
    ...{ seen: text, best: text, blind: texts, unsettled: texts, accepted: flag, notRun: flag, executable: texts },
    tools: z.optional(z.array(z.object({ name: z.string(), version: z.string() }))),
  };
  const sources = z.array(z.object(source));
  const step = { version: z.literal(2), ...method, inputs: sources, outputs: sources };
  return {
    ...{ path, digest, texts, flag, fold, pin },
    string: z.string(),
    object: z.custom<object>((value) => typeof value === 'object' && value !== null, 'should be an object'),
    fact: z.object({ saw: z.string(), path, ...hashes }),
    head: z.object(head),
    step: z.object({ ...step, name: z.optional(path) }),
    rule: z.object({
      ...step,
      ...by,
      version: z.literal([2, 3]),
      each: path,
      columns: texts,
      table: z.optional(digest),
      makes: z.array(path),
    }),
    whole: z.object({
      version: z.literal(1),
      ...{ ...head, ...by, ...method },
      inputs: z.array(pin),
      outputs: z.array(pin).check(z.minLength(1, 'should name an output')),
      looks: z.optional(z.array(z.looseObject({ saw: z.string(), path: z.string() }))),
    }),
  };
});

export type StoredPin = z.infer<ReturnType<typeof shapes>['pin']>;
export type StoredHead = z.infer<ReturnType<typeof shapes>['head']>;

export const corrupt =
  (file: string): Refuse =>
  (why) =>
    new StenoError(
      why.endsWith('outside the project') ? OUTSIDE : 'Corrupt record',
      `${file}: ${why}.`,
      `Restore it from git, or drop it: steno forget ${pathWord(file)}`,
    );

const joinedHashes = ({ sha256: whole, lf }: Pick<StoredPin, 'sha256' | 'lf'>): { digest?: Digest } =>
  whole === undefined ? {} : { digest: (lf === undefined ? whole : `${whole}/${lf}`) as Digest };

/** Undefined for one with no hash, which only names an input or output. */
export function pinFrom({ sha256: whole, lf, kind, ...fields }: StoredPin): Pin | undefined {
  const { digest } = joinedHashes({ sha256: whole, lf });
  return digest && ({ type: 'content', ...fields, kind: kind ?? 'file', digest } as Pin);
}

export const sourceFrom = ({ path, kind, part }: StoredPin): Source => sourceOf({ path, kind: kind ?? 'file', part });

export function factFrom(formats: FactFormats, stored: Record<string, unknown>, refuse: Refuse): Fact {
  const format = stored.saw === 'content' ? undefined : formats.get(String(stored.saw));
  if (!format) return { type: 'foreign', path: '.', stored } as ForeignFact;
  const { saw, path, ...hashes } = shaped(stored, shapes().fact, refuse);
  return { ...(format.fields && shaped(stored, format.fields(), refuse)), type: saw, path, ...joinedHashes(hashes) };
}

/** A source or a fact, with the names that its fields are stored under. */
export function toStored(each: Source | Fact): Record<string, unknown> {
  if ('type' in each && isForeign(each)) return each.stored;
  const { type, path, kind, digest, ...fields }: Partial<Fact & Source> = each;
  const hashes = digest && { sha256: exact(digest), ...(digest.length > 64 && { lf: withLf(digest) }) };
  return {
    ...(type && type !== 'content' && { saw: type }),
    path,
    ...(kind !== 'file' && kind && { kind }),
    ...fields,
    ...hashes,
  };
}

export function storedHead(run: Run): StoredHead {
  const { by, row, recipe, seen, best, blind, unsettled, accepted, notRun, executable, tools } = run;
  const { id, raw, branch } = by ?? {};
  return { id, raw, branch, row, recipe, seen, best, blind, unsettled, accepted, notRun, executable, tools };
}

export function runFrom({ id, raw = '', branch, seal: _seal, match: _match, ...head }: StoredHead): Run {
  return { ...(id && { by: { id, raw, ...(branch && { branch }) } }), ...head, facts: [], outputs: [] };
}
