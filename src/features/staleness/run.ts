import { notUnderstood } from '../../core/errors.ts';
import { projectPath } from '../../core/files/paths.ts';
import { label, type Source } from '../../core/files/source.ts';
import { filesOf } from '../../core/files/tree.ts';
import type { Call } from '../../core/language/options.ts';
import { quoteArgument } from '../../core/language/words.ts';
import type { Context } from '../../core/running/context.ts';
import { type Outcome, outcomeOf } from '../../core/running/outcome.ts';
import type { Job } from '../../core/running/plan.ts';
import { programPlan } from '../../core/running/program-plan.ts';
import { fileNotFound, findSource, resolveAll } from '../../core/running/references.ts';
import { runJob } from '../../core/running/run-job.ts';

const EXAMPLE = 'Try: steno run -i data.csv -o sorted.csv -- sort -o sorted.csv data.csv';

/** A path, or any reference. */
export async function inputsNamed(
  context: Context,
  names: readonly string[],
): Promise<{ sources: Source[]; previous?: string }> {
  const sources: Source[] = [];
  let previous: string | undefined;
  for (const name of names) {
    const isReference = /^(?:@.|\^$)/.test(name) && !context.project.tree.kind(projectPath(context, name));
    const found = isReference ? undefined : await findSource(context, name);
    if (!found && !isReference) throw fileNotFound(context, name.replace(/(?<=.)#.*/s, ''));
    const resolved = found ? { sources: [found] } : await resolveAll(context, [name]);
    sources.push(...resolved.sources);
    previous ??= 'previous' in resolved ? resolved.previous : undefined;
  }
  return {
    sources: [...new Map(sources.map((source) => [label(source), source])).values()],
    ...(previous && { previous }),
  };
}

export function outputNamed(context: Context, typed: string): Source {
  const path = projectPath(context, typed);
  const kind = context.project.tree.kind(path);
  if (!kind && /^\S*\*\S*$/.test(typed)) {
    throw notUnderstood('Invalid output', `${typed} is a glob.`, 'Name each file, or the folder that holds them.');
  }
  return { path, kind: kind ?? (/[/\\]$/.test(typed) ? 'folder' : 'file') };
}

/** An absolute path into the project would not hold in a clone, and must not be stored. */
function portable({ root, cwd }: Context, argument: string): string {
  const up = cwd === '.' ? '.' : cwd.replace(/[^/]+/g, '..');
  return root.length > 1 && argument.includes(`${root}/`)
    ? argument.replaceAll(new RegExp(`(?<![\\w./-])${root.replace(/\W/g, '\\$&')}/`, 'g'), `${up}/`)
    : argument;
}

export function programJob(argv: string[], cwd: string, inputs: Source[], outputs: Source[]): Job {
  const named = (option: string, sources: Source[]): string[] => sources.flatMap((source) => [option, label(source)]);
  const command = ['run', ...named('-i', inputs), ...named('-o', outputs), '--', ...argv].map(quoteArgument).join(' ');
  return {
    plan: programPlan({ argv, cwd, inputs, outputs }),
    method: { kind: 'run', command, argv, ...(cwd !== '.' && { cwd }) },
  };
}

export async function run(call: Call, context: Context): Promise<Outcome> {
  if (call.rest.length === 0) throw notUnderstood('Missing command', 'run requires a program after --.', EXAMPLE);
  if (!call.has('output'))
    throw notUnderstood('Missing output', 'run requires -o, naming what the program writes.', EXAMPLE);
  const getJob = async (): Promise<Job> => {
    const { sources, previous } = await inputsNamed(context, call.values('input'));
    const outputs = [
      ...new Map(
        call
          .values('output')
          .map((typed) => outputNamed(context, typed))
          .map((each) => [each.path, each]),
      ).values(),
    ];
    for (const source of sources) {
      if (source.kind === 'folder' && filesOf(context.project.tree, source).length === 0) {
        context.emit({
          type: 'note',
          text: `${source.path} holds no file that steno follows; it skips what git ignores.`,
        });
      }
    }
    return {
      ...programJob(
        call.rest.map((argument) => portable(context, argument)),
        context.cwd,
        sources,
        outputs,
      ),
      previous,
    };
  };
  return outcomeOf(
    await runJob(context, getJob, { raw: portable(context, call.raw), force: call.force, dry: call.has('.dry') }),
  );
}
