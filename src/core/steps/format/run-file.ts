import * as z from 'zod/mini';
import { sha256 } from '../../files/digest.ts';
import { isSafePath } from '../../files/paths.ts';
import { parseShaped } from '../../json.ts';
import { digestOf, type Look, type Method, type Pin, type Step } from '../step.ts';
import { corrupt, shapes } from './shapes.ts';

/** What one run saw. `seal` is the hash of the step that it was a run of. */
export interface Run extends Omit<Step, keyof Method | 'found' | 'outputs'> {
  seal?: string;
  recipe?: string;
  outputs: Pin[];
}

/** How much of a run's hash names its file, and how much of that stands at both ends of each line. */
const NAME_LENGTH = 16;
const TAG_LENGTH = 8;

export const RUN_ENDING = /\.([0-9a-f]{16})\.run$/;

const HASH = '[0-9a-f]{64}';
const ENTRY = new RegExp(`^(\\w+) (-|${HASH}(?:/${HASH})?) ("(?:[^"\\\\]|\\\\.)*")(?: (\\{.*\\}))?$`, 's');

function line(word: string, hash: string | undefined, path: string, more: object = {}): string {
  const rest = JSON.stringify(more, Object.keys(more).sort());
  return `${word} ${hash ?? '-'} ${JSON.stringify(path)}${rest === '{}' ? '' : ` ${rest}`}`;
}

function pinLines(pins: readonly Pin[], declaredWord: string, tracedWord: string): string[] {
  return pins.flatMap((pin) => {
    const { path, sha256: _whole, lf: _lf, traced, files = {}, ...more } = pin;
    const members = Object.entries(files).map(([member, digest]) => line('file', digest, member));
    return [line(traced ? tracedWord : declaredWord, digestOf(pin), path, more), ...members];
  });
}

/**
 * Lines of nothing but the tag, enough to keep git from taking one run for another renamed, which would make two
 * branches conflict. git counts the 64-byte pieces that files share, by a hash with 107,927 values, and wants half.
 */
function ballast(lines: readonly string[], tag: string): string {
  let [bytes, pieces, untagged] = [0, 0, 0];
  for (const length of lines.map((each) => Buffer.byteLength(each))) {
    bytes += length;
    pieces += Math.ceil(length / 64);
    untagged +=
      Math.max(0, Math.floor((length - TAG_LENGTH) / 64) - 1) * 64 + (length % 64 < TAG_LENGTH ? length % 64 : 0);
  }
  const shared = untagged + (bytes - untagged) * Math.min(1, pieces / 107_927);
  const filler = `${Array(7).fill(tag).join(' ')}\n`;
  return filler.repeat(Math.max(0, Math.ceil((shared * 2.25 - bytes) / filler.length)));
}

/** A run's text, and the hash that names it. */
export function printRun(run: Run): { name: string; text: string } {
  const { seal, id, raw, match, branch, recipe, seen, best, blind, unsettled, accepted, executable } = run;
  const body = [
    `run ${JSON.stringify({ seal, id, raw, match, branch, recipe, seen, best, blind, unsettled, accepted, executable })}`,
    ...pinLines(run.inputs, 'in', 'read'),
    ...(run.looks ?? []).flatMap(({ saw, path, sha256: hash, names = [], ...more }) => [
      line(saw, hash, path, more),
      ...names.map((name) => line('name', undefined, name)),
    ]),
    ...pinLines(run.outputs, 'out', 'wrote'),
  ];
  const name = sha256(body.join('\n')).slice(0, NAME_LENGTH);
  const tag = name.slice(0, TAG_LENGTH);
  const lines = body.map((each) => `${tag} ${each} ${tag}\n`);
  return { name, text: lines.join('') + ballast(lines, tag) };
}

export function parseRun(text: string, file: string): Run {
  const refuse = corrupt(file);
  const name = RUN_ENDING.exec(file)?.[1] ?? '';
  const filler = name.slice(0, TAG_LENGTH).concat(' ').repeat(2);
  const body = text
    .split(/[\r\n]/)
    .map((each) => each.trim())
    .filter((each) => each !== '' && !each.startsWith(filler))
    .map((each) => each.slice(TAG_LENGTH + 1, -TAG_LENGTH - 1));
  // A run that has lost a line would have lost an input.
  if (!sha256(body.join('\n')).startsWith(name)) throw refuse('its text is not what its name says');
  const [head = '', ...entries] = body;
  const facts = parseShaped(head.slice('run '.length), shapes().facts, refuse);
  const run = { ...shapes().facts.parse(facts), inputs: [], outputs: [] } as Run;
  let pin: Pin | undefined;
  let look: Look | undefined;
  for (const entry of entries) {
    const [, word = '', hash = '-', quoted, more] = ENTRY.exec(entry) ?? [];
    const path = quoted?.includes('\\') ? parseShaped(quoted, z.string(), refuse) : quoted?.slice(1, -1);
    if (path === undefined) throw refuse(`a line is not understood: ${entry.slice(0, 80)}`);
    if (!isSafePath(path)) throw refuse(`${path} is outside the project`);
    const fields = (own: object): string =>
      `${more ? `${more.slice(0, -1)},` : '{'}${JSON.stringify({ ...own, path }).slice(1)}`;
    if (word === 'file' && pin?.files) Object.defineProperty(pin.files, path, { value: hash, enumerable: true });
    else if (word === 'name' && look?.names) look.names.push(path);
    else if (['in', 'read', 'out', 'wrote'].includes(word)) {
      pin = more ? (shapes().pin.parse(parseShaped(fields({}), shapes().pin, refuse)) as Pin) : { path };
      if (hash !== '-') pin.sha256 = hash.slice(0, 64);
      if (hash.length > 64) pin.lf = hash.slice(-64);
      if (pin.kind) pin.files = {};
      if (word === 'read' || word === 'wrote') pin.traced = true;
      (word === 'in' || word === 'read' ? run.inputs : run.outputs).push(pin);
    } else {
      look = shapes().look.parse(
        parseShaped(fields({ saw: word, ...(hash !== '-' && { sha256: hash }) }), shapes().look, refuse),
      ) as Look;
      if (['names', 'modules', 'packages'].includes(word)) look.names = [];
      run.looks ??= [];
      run.looks.push(look);
    }
  }
  return run;
}
