import * as z from 'zod/mini';
import { pathWord } from '../../../text/shell.ts';
import { StenoError } from '../../errors.ts';
import { isSafePath, isStatePath } from '../../files/paths.ts';
import { once } from '../../json.ts';
import { BLIND_SPOTS, type Step, WAYS } from '../step.ts';

/** The schemas that the formats share. */
export const shapes = once(() => {
  const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/, 'should be a SHA-256'));
  const digest = z.string().check(z.regex(/^[0-9a-f]{64}(?:\/[0-9a-f]{64})?$/, 'should be a SHA-256'));
  const path = z.string().check(z.refine(isSafePath, 'is outside the project'));
  const texts = z.optional(z.array(z.string()));
  const source = { path, kind: z.optional(z.enum(['folder', 'glob'])), part: z.optional(z.string()) };
  const pin = z.object({
    ...source,
    target: z.optional(path),
    sha256: z.optional(hash),
    lf: z.optional(hash),
    file: z.optional(digest),
    text: z.optional(z.string()),
    files: z.optional(z.record(path, digest)),
    folder: z.optional(z.enum(['kept', 'shared'])),
    traced: z.optional(z.literal(true)),
  });
  const look = z.object({
    saw: z.enum(['absent', 'folder', 'names', 'modules', 'packages', 'manifest', 'submodule', 'unknown']),
    path,
    names: z.optional(z.array(path)),
    like: texts,
    commit: z.optional(z.string()),
    ignored: z.optional(z.literal(true)),
    sha256: z.optional(hash),
    file: z.optional(digest),
  });
  const method = {
    kind: z.enum(['builtin', 'recipe', 'run', 'link', 'agent']),
    command: z.string(),
    argv: texts,
    cwd: z.optional(path),
    globs: z.optional(z.array(path)),
    trace: z.optional(z.literal(false)),
  };
  const facts = {
    id: z.string(),
    raw: z.string(),
    match: z.optional(path),
    branch: z.optional(z.string()),
    recipe: z.optional(hash),
    seal: z.optional(hash),
    seen: z.optional(z.enum(WAYS)),
    best: z.optional(z.enum(WAYS)),
    blind: z.optional(z.array(z.enum(BLIND_SPOTS))),
    unsettled: texts,
    executable: texts,
    accepted: z.optional(z.literal(true)),
  };
  return {
    pin,
    look,
    facts: z.object(facts),
    step: z.object({
      version: z.literal(2),
      ...method,
      name: z.optional(path),
      inputs: z.array(z.object(source)),
      outputs: z.array(z.object(source)),
    }),
    rule: z.object({
      version: z.literal(2),
      id: z.string(),
      raw: z.string(),
      each: path,
      ...method,
      inputs: z.array(z.object(source)),
      outputs: z.array(z.object(source)),
      makes: z.array(path),
    }),
    whole: z.object({
      version: z.literal(1),
      ...facts,
      ...method,
      inputs: z.array(pin),
      outputs: z.array(pin).check(z.minLength(1, 'should name an output')),
      looks: z.optional(z.array(look)),
    }),
  };
});

export const corrupt =
  (file: string) =>
  (why: string): StenoError =>
    new StenoError(
      why.endsWith('outside the project') ? 'Path outside the project' : 'Corrupt record',
      `${file}: ${why}.`,
      `Restore it from git, or drop it: steno forget ${pathWord(file)}`,
    );

/** What no schema can say of a step. */
export function checked(step: Step, file: string): Step {
  if (step.outputs.some((output) => output.path === '.' || output.kind === 'glob' || isStatePath(output.path)))
    throw corrupt(file)('an output is not a file or folder of the project');
  if (!step.found?.fault && [...step.inputs, ...step.outputs].some((pin) => pin.sha256 === undefined))
    throw corrupt(file)('a file has no "sha256"');
  if (step.kind === 'run' && !step.argv?.length) throw corrupt(file)('"argv" should name a program');
  return step;
}
