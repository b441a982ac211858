import { posix } from 'node:path';
import { isSafePath, isStatePath, isWithin, parentOf } from '../../files/paths.ts';
import { canReach, filesOf, patternOf, type Tree } from '../../files/tree.ts';
import { declared, type Pin, type Step } from '../step.ts';
import { pathFor, type Rule, stepFor } from './rule.ts';
import { slotWords, valuesOf } from './slots.ts';

/** How an output's path is made of its match, as far as one example shows. */
export function templateOf(
  rule: Pick<Rule, 'each' | 'cwd' | 'argv'>,
  match: string,
  output: string,
): string | undefined {
  const values = valuesOf(rule.each, match, rule.cwd);
  const seen = posix.relative(`/${rule.cwd ?? '.'}`, `/${output}`);
  const beside = `{dir}/{stem}${posix.basename(seen).slice(values.stem?.length)}`;
  const elsewhere = `${posix.dirname(seen)}/{stem}${posix.basename(seen).slice(values.stem?.length)}`;
  return [...slotWords(rule.argv ?? []), beside, elsewhere].find(
    (template) => pathFor(rule, template, match) === output,
  );
}

/** A step that has never run, with the outputs that it is expected to have. */
function expected(rule: Rule, match: string, templates: readonly string[]): Step {
  const step = stepFor(rule, match);
  const named = declared(step.outputs);
  const guessed = templates
    .map((template) => pathFor(rule, template, match))
    .filter((path) => isSafePath(path) && !isStatePath(path) && path !== match);
  const [first, ...others] = [
    ...named,
    ...[...new Set(guessed)]
      .filter((path) => !named.some((pin) => isWithin(pin.path, path)))
      .map((path): Pin => ({ path, traced: true })),
  ];
  return first ? { ...step, outputs: [first, ...others] } : step;
}

/** Every path that a rule's steps write, or that is made from one. It must not match those, or it would feed on itself. */
function madeAfter(rule: Rule, steps: readonly Step[]): Set<string> {
  const readers = new Map<string, Step[]>();
  for (const step of steps) {
    for (const path of step.inputs.flatMap((pin) => (pin.files ? Object.keys(pin.files) : pin.path)))
      if (!readers.get(path)?.push(step)) readers.set(path, [step]);
  }
  const after = new Set(steps.filter(({ found }) => found?.rule?.file === rule.file));
  const made = new Set<string>();
  for (const step of after) {
    for (const path of pathsMade(step)) {
      // What is changed in place was a source first.
      if (path !== step.match) made.add(path);
      for (const reader of readers.get(path) ?? []) after.add(reader);
    }
  }
  return made;
}

const pathsMade = ({ kind, outputs }: Step): string[] =>
  kind === 'link' ? [] : outputs.flatMap((pin) => (pin.files ? Object.keys(pin.files) : pin.path));

/** The recorded steps, with one more for each new match of a rule, and a mark on each whose match has gone. */
export function withMatches(tree: Tree, recorded: readonly Step[], rules: readonly Rule[]): Step[] {
  let steps = [...recorded];
  const listed = new Map(
    rules.map((rule) => [
      rule,
      canReach(tree, patternOf({ path: rule.each, kind: 'glob' }).base)
        ? new Set(filesOf(tree, { path: rule.each, kind: 'glob' }))
        : undefined,
    ]),
  );
  // One rule may match what another is yet to make, or is about to take away.
  for (let turn = 0, isChanged = true; isChanged && turn <= rules.length; turn++) {
    isChanged = false;
    for (const rule of rules) {
      const { matches } = patternOf({ path: rule.each, kind: 'glob' });
      const isOwn = ({ found }: Step): boolean => found?.rule?.file === rule.file;
      const [coming, going] = [false, true].map(
        (isGone) =>
          new Set(
            steps
              .filter(({ found }) => Boolean(found?.isGone) === isGone)
              .flatMap(pathsMade)
              .filter(matches),
          ),
      ) as [Set<string>, Set<string>];
      const here = listed.get(rule);
      const isThere = (path: string): boolean =>
        matches(path) &&
        !going.has(path) &&
        (!here ||
          here.has(path) ||
          coming.has(path) ||
          (tree.ignored(path) && !tree.kind(path) && !tree.kind(parentOf(path))) ||
          (tree.ignored(path) && here.size === 0));
      steps = steps.flatMap((step) => {
        if (!isOwn(step) || step.found?.isGone || isThere(step.match ?? '')) return step;
        isChanged = true;
        return step.found?.runs?.length ? { ...step, found: { ...step.found, isGone: true } } : [];
      });
      const own = steps.filter(isOwn);
      const known = new Set(own.map(({ match }) => match));
      const fresh = [...new Set([...(here ?? []), ...coming])].filter((path) => !known.has(path) && !going.has(path));
      if (fresh.length === 0) continue;
      const example = own.find(({ found }) => !found?.fault);
      const learned = example?.outputs.flatMap(({ path }) => templateOf(rule, example.match ?? '', path) ?? []);
      const later = madeAfter(rule, steps);
      const added = fresh
        .filter((path) => !later.has(path))
        .sort()
        .map((match) => expected(rule, match, rule.makes.length > 0 ? rule.makes : (learned ?? [])));
      const written = new Set(added.flatMap(pathsMade));
      const wanted = added.filter(({ match = '' }) => !written.has(match));
      steps = steps.concat(wanted);
      isChanged ||= wanted.length > 0;
    }
  }
  return steps;
}
