import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  between,
  isSafePath,
  isStatePath,
  isWithinAny,
  once,
  parentOf,
  spelledAsOnDisk,
  withLf,
} from '../../system/index.ts';
import { type Observation, retakeAll } from '../judge/fact-kind.ts';
import { isUntouched } from '../records/pin.ts';
import {
  type Fact,
  isForeign,
  isPin,
  otherVersions,
  otherVersionsText,
  type Pin,
  pathsIn,
  type Run,
  type Tool,
  UNWATCHED,
} from '../records/run.ts';
import { factsOf, type Recorded, runOf } from '../records/step.ts';
import { without } from '../trace/trace.ts';
import { label, type Source } from '../tree/source.ts';
import { filesOf, matchesAny } from '../tree/tree.ts';
import type { Engine, Host } from './engine.ts';
import type { Execution } from './job.ts';
import type { Watched } from './traced.ts';

/** How much of the outputs is searched for names. */
const MAX_SHOWN_BYTES = 4 << 20;

type Observed = Pick<Run, 'facts' | 'seen' | 'best' | 'tools'> & Required<Pick<Run, 'blind' | 'unsettled'>>;

interface Known {
  declared: readonly Pin[];
  outputs: readonly Pin[];
  before: Recorded | undefined;
  isLaunched: boolean;
}

function shownIn({ root, tree }: Engine, outputs: readonly Source[]): ReturnType<Observation['shown']> {
  let left = MAX_SHOWN_BYTES;
  const texts = outputs
    .flatMap((source) => filesOf(tree, source))
    .map((path) => {
      left -= tree.stat(path)?.size ?? 0;
      return `${path}\n${left >= 0 && tree.kind(path) === 'file' ? readFileSync(join(root, path), 'utf8') : ''}`;
    });
  const text = texts.join('\n');
  return { text, isWhole: left >= 0 && !text.includes('\0') };
}

/** The files of the project among a command's words. */
function filesAmong({ root, tree }: Engine, words: Iterable<string>, pins: readonly Pin[]): string[] {
  const pinned = new Set(pins.map(({ path, kind }) => kind === 'file' && path));
  return [...words].flatMap((absolute) => {
    const path = between(root, absolute);
    try {
      return isSafePath(path) &&
        !isStatePath(path) &&
        (pinned.has(path) || tree.kind(path) === 'file') &&
        !tree.litter(path)
        ? spelledAsOnDisk(root, path)
        : [];
    } catch {
      // Any word of a command is tried here, and most are not paths.
      return [];
    }
  });
}

function noteOnce({ project: { noted }, emit }: Host, text: string): void {
  if (noted.has(text)) return;
  noted.add(text);
  emit({ type: 'note', text });
}

/** Asks each kind of fact what a watched run depended on, beyond what was declared. */
export async function observe(
  host: Host,
  { plan, method }: Execution,
  { trace: whole, tracer, since, found, words }: Watched & { found: string[]; words: Iterable<string> },
  { declared, outputs, before, isLaunched }: Known,
): Promise<Observed & { machine: string[] }> {
  const { project, emit } = host;
  const { root, dataFolders, tree, parts, machine } = project;
  const { argv = [], cwd = '.' } = plan.program ?? {};
  const isFile = (path: string): boolean => tree.kind(path) === 'file';
  const isLeftOut = matchesAny(method.ignore);
  const trace = method.ignore ? without(whole, isLeftOut) : whole;
  const named = filesAmong(project, words, [...declared, ...outputs]).filter((path) => !isLeftOut(path));
  const made = new Set(outputs.filter(({ part }) => part === undefined).map(({ path }) => path));
  const covered = new Set([...declared, ...outputs].flatMap((pin) => [pin.path, ...pathsIn(pin)]));
  const isOwn = (path: string): boolean =>
    isWithinAny(made, path) || isLeftOut(path) || (trace.written.has(path) && !trace.read.has(path));

  // Where nothing tells the order, what the command line names was not found by a listing.
  for (const path of tracer.followsProcesses ? [] : named)
    if (tracer.seen === UNWATCHED || (trace.read.has(path) && !trace.searched.has(parentOf(path))))
      trace.read.set(path, -1);
  // A server is told its files by the command line.
  for (const path of trace.blind.has('server') ? named : []) if (!trace.read.has(path)) trace.read.set(path, -1);
  // Asking about a file is as good as reading it, but for a listed one: the kind that pins names decides that.
  const listed = new Set(trace.listings.map(({ folder }) => folder));
  const used = [...trace.read.keys(), ...[...trace.checked].filter((path) => !listed.has(parentOf(path)))];
  const files = new Set(
    used.filter((path) => !covered.has(path) && !trace.written.has(path) && !isOwn(path) && isFile(path)),
  );
  const wasInPlace = new Set(before?.inputs.map(({ path }) => path));
  const inPlace = found.filter((path) => (whole.read.has(path) && !trace.created.has(path)) || wasInPlace.has(path));
  for (const path of inPlace) if (!declared.some((pin) => pin.path === path)) files.add(path);

  // A source that it also rewrites, as a formatter does, counts as it was left.
  const isSource = (path: string): boolean =>
    trace.read.has(path) && !trace.appended.has(path) && !trace.created.has(path) && !covered.has(path) && !isOwn(path);
  const rewritten = new Set([...trace.written].filter((path) => isSource(path) && isFile(path) && !tree.ignored(path)));
  for (const path of tracer.followsProcesses ? rewritten : []) files.add(path);

  const facts: Fact[] = [];
  const unsettled = [...trace.disputed];
  const tools: Tool[] = [];
  const observation: Observation = {
    ...{
      root,
      dataFolders,
      tree,
      parts,
      trace,
      tracer,
      argv,
      cwd,
      named,
      declared,
      outputs,
      files,
      facts,
      unsettled,
      isOwn,
    },
    ...{ since, isLeftOut, kinds: project.kinds, records: project.records, lists: project.store },
    ...{ machine, isLaunched, tools, variables: method.env ?? [], words: [...words], before: runOf(before) },
    repository: project.versions.top(),
    note: (text) => noteOnce(host, text),
    isInstalled: project.installed(),
    isDeclared: (path) => covered.has(path),
    shown: once(() => shownIn(project, outputs)),
    warn: (error) => emit({ type: 'warning', error }),
  };
  if (method.trace === false)
    return { facts, seen: UNWATCHED, blind: [], unsettled: [], machine: await machine.observe(observation) };
  machine.reopen();
  for (const kind of project.kinds.values())
    for (const fact of (await kind.infer?.(observation)) ?? []) facts.push(fact);

  for (const path of files) {
    const stats = made.has(path) || rewritten.has(path) ? undefined : tree.stat(path);
    // Making access times show reads moves the change time.
    const isExact = tracer.followsProcesses && !trace.retouched.has(path);
    if (stats && stats.ctimeMs >= since && (isExact || stats.mtimeMs >= since)) unsettled.push(path);
  }
  const now = {
    facts,
    seen: tracer.seen,
    blind: [...trace.blind],
    unsettled: [...new Set(unsettled)],
    ...(tools.length > 0 && { tools }),
  };
  const others = otherVersions(runOf(before)?.tools, tools);
  for (const each of others) project.otherVersions.add(each);
  if (others.length > 0) noteOnce(host, otherVersionsText(others));
  const ids = await machine.observe(observation);
  return { ...(before ? await keepStronger(project, before, now) : now), machine: ids };
}

/** A weaker tracer never drops what a stronger one recorded. */
async function keepStronger(project: Engine, before: Recorded, now: Observed): Promise<Observed> {
  const run = runOf(before);
  const best = run?.best ?? run?.seen ?? UNWATCHED;
  const order = (await project.plugins.tracers()).map(({ seen }) => seen);
  if (!run || order.indexOf(best) >= order.indexOf(now.seen ?? UNWATCHED)) return now;
  const olds = factsOf(before).filter((fact) => !isForeign(fact));
  const held = await retakeAll(
    project,
    olds.filter((fact) => !isPin(fact) || fact.traced),
    before.outputs,
  );
  const known = new Set(held.flatMap((fact) => (isPin(fact) ? [label(fact), ...pathsIn(fact)] : fact.path)));
  const digests = new Set(olds.filter(isPin).map((pin) => `${label(pin)} ${withLf(pin.digest)}`));
  // With the same files as that run had, this one did what that one was seen to do.
  const isAsBefore =
    olds.filter(isPin).every((pin) => pin.kind !== 'file' || isUntouched(project.tree, pin)) &&
    held.filter(isPin).every((pin) => digests.has(`${label(pin)} ${withLf(pin.digest)}`));
  const isKnown = (tool: Tool): boolean =>
    run.tools?.some(({ name, version }) => name === tool.name && version === tool.version) ?? false;
  return {
    ...now,
    ...(isAsBefore && (now.tools ?? []).every(isKnown) && { tools: run.tools }),
    ...(isAsBefore
      ? { seen: run.seen, best: run.best, facts: held }
      : { best, facts: [...held, ...now.facts.filter((fact) => !known.has(isPin(fact) ? label(fact) : fact.path))] }),
    blind: [...new Set([...(run.blind ?? []), ...now.blind])],
  };
}
