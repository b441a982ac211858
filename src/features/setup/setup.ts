import type { Call, Context, Outcome } from '../../shorthand/index.ts';
import { notUnderstood, own } from '../../system/index.ts';
import { safeLines } from '../../text/lines.ts';
import { didYouMean } from '../../text/similar.ts';
import type { Setup } from './target.ts';

const TARGETS: Record<string, () => Promise<{ setup: Setup }>> = {
  claude: () => import('./claude.ts'),
  codex: () => import('./codex.ts'),
  data: () => import('./data.ts'),
  git: () => import('./git.ts'),
  github: () => import('./github.ts'),
  store: () => import('./store.ts'),
};

export async function run(call: Call, context: Context): Promise<Outcome> {
  const [target, folder] = call.args;
  const names = Object.keys(TARGETS);
  const fix = `Try: steno setup ${names.join('|')}`;
  if (target === undefined) throw notUnderstood('Missing target', 'setup requires something to wire steno into.', fix);
  const load = own(TARGETS, target);
  if (!load) throw notUnderstood('Unknown target', target, didYouMean(target, names) + fix);
  if (folder !== undefined && target !== 'data' && target !== 'store')
    throw notUnderstood('Unexpected word', `setup ${target} has no use for "${folder}".`, fix);
  const uses = call.value('uses');
  if (uses !== undefined && target !== 'github')
    throw notUnderstood('Unused option', '--uses names the GitHub Action.', 'Give it to steno setup github.');
  const verify = call.has('verify');
  if (verify && target !== 'github')
    throw notUnderstood('Unused option', '--verify is for the GitHub Action.', 'Give it to steno setup github.');
  const done = await (await load()).setup(context, { remove: call.has('remove'), uses, verify, folder });
  return { data: { target, done }, text: () => safeLines(done) };
}
