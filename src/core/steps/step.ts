import * as z from 'zod/mini';
import { StenoError } from '../errors.ts';
import { type Digest, sha256 } from '../files/digest.ts';
import { isSafePath, isStatePath } from '../files/paths.ts';
import { label, type Source } from '../files/source.ts';
import { conflictSides, once, parseShaped, toJson, withoutBom } from '../json.ts';
import { quoteArgument } from '../language/words.ts';

export const STEP_VERSION = 1;
export const STEPS = '.steno/steps';

/** An input or output, with what it held when the step ran. */
export interface Pin {
  path: string;
  /** Absent for a file. */
  kind?: 'folder' | 'glob';
  part?: string;
  /** Where an input that is a symlink, or lies behind one, really is. Another step may make that. */
  target?: string;
  /** Of the file, of the part's essence, or of the list in `files`. An old node has none. */
  sha256?: string;
  /** Of a text file with its CRLF line ends as LF, if it has any. */
  lf?: string;
  /** The whole file that held the part. While that is unchanged, nothing is parsed. */
  file?: Digest;
  /** The part as it read, to show how it changed where there is no git history. */
  text?: string;
  files?: Record<string, Digest>;
  /** The output folder was there before the step. If `shared`, it holds other files too, and only `files` are the step's. */
  folder?: 'kept' | 'shared' | undefined;
}

/** How a step is run again. */
export interface Method {
  kind: 'builtin' | 'recipe' | 'run' | 'link' | 'agent';
  /** The command with its references resolved, as it would be typed in the project's top folder. */
  command: string;
  /** For `run`: the program, and the folder that it runs in. */
  argv?: string[];
  cwd?: string;
  /** The hash of the recipe that ran it. */
  recipe?: string;
}

export interface Step extends Method {
  version: number;
  id: string;
  raw: string;
  branch?: string;
  /** The hash of the method, which shows when the record was edited by hand to run something else. */
  seal?: string;
  inputs: Pin[];
  outputs: [Pin, ...Pin[]];
  /** Inputs that changed while the step ran, so that no hash tells what it read. */
  unsettled?: string[];
  /** Its outputs are a person's edit that `accept` pinned, so the next refresh keeps a copy. */
  accepted?: true;
  /** Learned while reading the record, and never written to it. */
  found?: {
    file?: string;
    conflicted?: true;
    resealed?: true;
    /** It is an old node with no hashes, which ran at this time. */
    legacy?: string;
  };
}

const record = once(() => {
  const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/, 'should be a SHA-256'));
  const digest = z.string().check(z.regex(/^[0-9a-f]{64}(?:\/[0-9a-f]{64})?$/, 'should be a SHA-256'));
  const path = z.string().check(z.refine(isSafePath, 'is outside the project'));
  const pin = z.object({
    path,
    kind: z.optional(z.enum(['folder', 'glob'])),
    part: z.optional(z.string()),
    target: z.optional(path),
    sha256: hash,
    lf: z.optional(hash),
    file: z.optional(digest),
    text: z.optional(z.string()),
    files: z.optional(z.record(path, digest)),
    folder: z.optional(z.enum(['kept', 'shared'])),
  });
  return z.object({
    version: z.literal(STEP_VERSION),
    id: z.string(),
    raw: z.string(),
    branch: z.optional(z.string()),
    kind: z.enum(['builtin', 'recipe', 'run', 'link', 'agent']),
    command: z.string(),
    argv: z.optional(z.array(z.string())),
    cwd: z.optional(path),
    recipe: z.optional(hash),
    seal: z.optional(hash),
    inputs: z.array(pin),
    outputs: z.array(pin).check(z.minLength(1, 'should name an output')),
    unsettled: z.optional(z.array(z.string())),
    accepted: z.optional(z.literal(true)),
  });
});

export const sealOf = ({ kind, command, argv, cwd }: Method): string =>
  sha256(JSON.stringify([kind, command, argv ?? null, cwd ?? null]));

export function parseStep(text: string, file: string): Step {
  const sides = conflictSides(text);
  const refuse = (why: string): StenoError => {
    if (Number(/"version": *(\d+)/.exec(text)?.[1]) > STEP_VERSION) {
      return new StenoError('Newer record', `${file} was written by a later steno.`, 'Upgrade steno.');
    }
    const type = why.endsWith('outside the project') ? 'Path outside the project' : 'Corrupt record';
    return new StenoError(
      type,
      `${file}: ${why}.`,
      `Restore it from git, or drop it: steno forget ${quoteArgument(file)}`,
    );
  };
  const step = parseShaped(withoutBom(sides?.[0] ?? text), record, refuse) as Step;
  if (step.outputs.some((output) => output.path === '.' || output.kind === 'glob' || isStatePath(output.path))) {
    throw refuse('an output is not a file or folder of the project');
  }
  if (step.kind === 'run' && !step.argv?.length) throw refuse('"argv" should name a program');
  step.found = { file };
  if (sides) step.found.conflicted = true;
  if (step.seal !== undefined && step.seal !== sealOf(step)) step.found.resealed = true;
  return step;
}

export function printStep(step: Step): string {
  const { version, id, raw, branch, kind, command, argv, cwd, recipe, seal, found, ...rest } = step;
  return toJson({
    version,
    id,
    raw,
    branch,
    kind,
    command,
    argv,
    cwd,
    recipe,
    seal: found?.resealed ? seal : sealOf(step),
    ...rest,
  });
}

/** What names a step: its first output. */
export const nameOf = (step: Step): string => label(step.outputs[0]);

/**
 * Records lie side by side, with `/` escaped, so that a project's ignore rule for `build/` or `*.csv`
 * cannot hide one. Names are kept to what every file system takes.
 */
export function recordPath(name: string): string {
  const escaped = name.replace(/^\.|[%/\\:*?"<>|\p{Cc}]/gu, (char) => {
    return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
  const short = Buffer.byteLength(escaped) <= 150;
  return `${STEPS}/${short ? escaped : `${[...escaped].slice(-30).join('')}~${sha256(name).slice(0, 16)}`}.json`;
}

export const fileOf = (step: Step): string => step.found?.file ?? recordPath(nameOf(step));

export function digestOf({ sha256: whole, lf }: Pin): Digest | undefined {
  return (lf === undefined ? whole : `${whole}/${lf}`) as Digest | undefined;
}

export function sourceOf({ path: at, kind, part }: Pin): Source {
  return { path: at, kind: kind ?? 'file', ...(part !== undefined && { part }) };
}

/** Text under a link, or that an agent wrote, belongs to people. */
export const isPeoples = ({ kind }: Method): boolean => kind === 'link' || kind === 'agent';

export const idNumber = (id: string): number => (id.startsWith('n_') ? Number(id.slice(2)) || 0 : 0);
export const nodeId = (number: number): string => `n_${String(number).padStart(3, '0')}`;
