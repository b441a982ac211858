import type { Context } from '../../core/running/context.ts';
import { notUnderstood } from '../../core/errors.ts';
import { serve } from '../../mcp/server.ts';
import type { Call, Outcome } from '../../commands/command.ts';

export async function run(_call: Call, context: Context): Promise<Outcome> {
  if (!context.stdin) {
    const fix = 'To have an agent start it: steno setup claude, or steno setup codex';
    throw notUnderstood('No client', 'steno mcp speaks to a program over standard input and output.', fix);
  }
  await serve(context);
  return { data: {}, text: () => '' };
}
