import {
  type Fact,
  type FactKinds,
  label,
  type Method,
  type Move,
  moved,
  movedGlob,
  movedSource,
  type Recorded,
  type Rule,
  type Run,
  runsOf,
  type Source,
  type Step,
  sortFacts,
  stepsOfRule,
  withRuns,
} from '../../../core/index.ts';
import { fillRule, parseCommand, printCommand, quoteArgument } from '../../../shorthand/index.ts';
import { declaredJob } from '../../staleness/index.ts';
import { movedLabel, sourcesOf } from './paths.ts';
import { movedArgv } from './words.ts';

function movedVerb(move: Move, step: Recorded): string {
  const command = parseCommand(step.command);
  const labels = new Map(sourcesOf(step).map((pin) => [label(pin), label(movedSource(move, pin))]));
  const known = (text: string): string => labels.get(text) ?? text;
  const now = printCommand({
    ...command,
    ...(command.target !== undefined && /[./]/.test(command.target) && { target: known(command.target) }),
    refs: command.refs.map((ref) =>
      ref.startsWith('@') ? `@${labels.get(ref.slice(1)) ?? movedLabel(move, ref.slice(1))}` : ref,
    ),
    modifiers: command.modifiers.map((each) => {
      const { name, value } = each;
      if (value === undefined) return each;
      return { ...each, value: name === 'out' ? moved(move, value) : /[./]/.test(value) ? known(value) : value };
    }),
  });
  return now === printCommand(command) ? step.command : now;
}

function movedMethod(move: Move, step: Recorded, { inputs, outputs }: Step['declared']): Method {
  const { kind, argv = [], cwd = '.', globs = [], trace } = step;
  if (kind === 'link') {
    const words = ['link', ...outputs.map(label), ...inputs.map((source) => `@${label(source)}`)];
    return { kind, command: words.map(quoteArgument).join(' ') };
  }
  if (kind !== 'run') return { kind, command: movedVerb(move, step) };
  const all = [...outputs, ...globs.map((glob): Source => ({ path: movedGlob(move, glob), kind: 'glob' }))];
  return declaredJob({
    argv: movedArgv(move, argv, cwd),
    cwd: moved(move, cwd),
    inputs,
    outputs: all,
    isTraced: trace !== false,
    ignore: step.ignore?.map((glob) => movedGlob(move, glob)),
    env: step.env,
  }).method;
}

/** A step as it would have been recorded with the new names. Whether it would have made the same is not asked here. */
export function movedStep(kinds: FactKinds, move: Move, step: Recorded, rule: Rule | undefined): Recorded {
  const all = <Each extends Source>(sources: Each[]): Each[] => sources.map((source) => movedSource(move, source));
  const declared = { inputs: all(step.declared.inputs), outputs: all(step.declared.outputs) };
  const { file, runFiles, standing, name } = step;
  const { match = '', row } = step.rule ?? {};
  const now = rule
    ? stepsOfRule(rule, fillRule)({ match: row ? `${rule.each}#${row['']}` : moved(move, match), row })
    : { ...movedMethod(move, step, declared), declared, file, runFiles, name: name && movedLabel(move, name) };
  const movedFact = (fact: Fact): Fact[] =>
    kinds.get(fact.type)?.move?.(fact, move) ?? [{ ...fact, path: moved(move, fact.path) }];
  const runs = runsOf(step).map(
    (run): Run => ({
      ...run,
      by: run.by && { ...run.by, raw: now.command === step.command ? run.by.raw : now.command },
      facts: sortFacts(run.facts.flatMap(movedFact)),
      outputs: all(run.outputs),
      executable: run.executable?.map((path) => moved(move, path)),
      unsettled: run.unsettled?.map((each) => movedLabel(move, each)),
    }),
  );
  return withRuns({ ...now, standing }, runs);
}
