import { StenoError } from '../../errors.ts';
import { sha256 } from '../../files/digest.ts';
import { conflictSides, parseShaped, toJson, withoutBom } from '../../json.ts';
import type { Method, Step } from '../step.ts';
import { checked, corrupt, shapes } from './shapes.ts';

const sealOf = ({ kind, command, argv, cwd }: Method): string =>
  sha256(JSON.stringify([kind, command, argv ?? null, cwd ?? null]));

/** Reads a step and its run from one JSON value: a record of format 1, a backup, or an entry of an export. */
export function parseStep(text: string, file: string): Step {
  if (Number(/"version": *(\d+)/.exec(text)?.[1]) > 2)
    throw new StenoError('Newer record', `${file} was written by a later steno.`, 'Upgrade steno.');
  const sides = conflictSides(text);
  const {
    version: _version,
    seal,
    ...read
  } = parseShaped(withoutBom(sides?.[0] ?? text), shapes().whole, corrupt(file));
  const step = read as Step;
  const fault = sides ? 'conflict' : seal !== undefined && seal !== sealOf(step) ? 'recipe' : undefined;
  step.found = { file, ...(fault && { fault }) };
  return checked(step, file);
}

export function printStep(step: Step): string {
  const { id, raw, branch, kind, command, argv, cwd, recipe, found, ...rest } = step;
  // Pins that prove nothing get a seal that fits no command.
  const seal = found?.fault ? sha256('') : sealOf(step);
  return toJson({ version: 1, id, raw, branch, kind, command, argv, cwd, recipe, seal, ...rest });
}
