import { join } from 'node:path';
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import {
  CallToolRequestSchema,
  type CallToolResult,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
} from '@modelcontextprotocol/sdk/types.js';
import * as z from 'zod/mini';
import { errorText } from '../app/error-text.ts';
import { withContext } from '../app/open-context.ts';
import { recoverIfNeeded } from '../core/index.ts';
import { type Context, failure, type Outcome } from '../shorthand/index.ts';
import { type Event, notUnderstood, own, parseShaped, pause, StenoError, VERSION } from '../system/index.ts';
import { redact } from '../text/redact.ts';
import { shorthandHint } from '../text/shell.ts';
import { PLAIN } from '../text/style.ts';
import { type Order, TOOLS, type Tool } from './tools.ts';

/** The end of what programs printed is kept, up to this length. */
const MAX_OUTPUT = 16_000;

function orderOf(name: string, tool: Tool, input: unknown, env: Context['env']): Order {
  if (!tool.readOnly && env.STENO_DRIVEN === 'read')
    throw new StenoError('Only reading', `${name} may change files.`, 'Use read, stale, why and history.');
  const refuse = (why: string): StenoError =>
    notUnderstood('Invalid arguments', `${why}.`, `${name} takes: ${Object.keys(tool.input.shape).join(', ')}`);
  return tool.order(parseShaped(JSON.stringify(input ?? {}), tool.input, refuse) as never);
}

async function call(served: Context, name: string, input: unknown, signal: AbortSignal): Promise<CallToolResult> {
  const tool = own(TOOLS, name);
  // The protocol has an error for this. Any other fault is a result, which the model can read and mend.
  if (!tool)
    throw new McpError(ErrorCode.InvalidParams, `Unknown tool: ${name}. Tools: ${Object.keys(TOOLS).join(', ')}`);
  const notes: string[] = [];
  let printed = '';
  function emit(event: Event): void {
    if (event.type === 'output') printed = (printed + event.text).slice(-MAX_OUTPUT);
    else if (event.type === 'warning') notes.push(errorText(event.error, PLAIN));
    else if (event.type === 'note' || event.type === 'report') notes.push(event.text);
  }
  const run = async (): Promise<Outcome> => {
    const { commands, stdin } = orderOf(name, tool, input, served.env);
    const env = { ...served.env, STENO_INSIDE_AGENT: served.env.STENO_INSIDE_AGENT ?? '1' };
    const surroundings = { folder: join(served.root, served.cwd), env, signal, emit, hint: shorthandHint };
    return withContext({ ...surroundings, ...(stdin && { stdin: async () => stdin }) }, async (context) => {
      await recoverIfNeeded(context);
      return context.execute(commands);
    });
  };
  const outcome = await run().catch(failure);
  const error = outcome.error && redact(errorText(outcome.error, PLAIN, printed === ''));
  const text = [redact(printed).trimEnd(), outcome.text(PLAIN).trimEnd(), ...notes, error].filter(Boolean).join('\n');
  return { content: [{ type: 'text', text: text || 'Done.' }], ...(error && { isError: true }) };
}

/** Serves until the client goes away or steno is stopped, and lets what is running take its changes back. */
export async function serve(context: Context): Promise<void> {
  const server = new Server({ name: 'steno', version: VERSION }, { capabilities: { tools: {} } });
  const running = new Set<Promise<unknown>>();
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: Object.entries(TOOLS).map(([name, { description, input, readOnly }]) => {
      const { $schema: _draft, ...schema } = z.toJSONSchema(input);
      return { name, description, inputSchema: schema, ...(readOnly && { annotations: { readOnlyHint: true } }) };
    }),
  }));
  context.catchInterrupts?.();
  server.setRequestHandler(CallToolRequestSchema, ({ params }, { signal }) => {
    const answer = call(context, params.name, params.arguments, AbortSignal.any([signal, context.signal]));
    running.add(answer);
    return answer.finally(() => running.delete(answer));
  });
  await server.connect(new StdioServerTransport());
  await new Promise((resolve) => {
    process.stdin.on('end', resolve).on('close', resolve);
    process.stdout.on('error', resolve);
    context.signal.addEventListener('abort', resolve);
  });
  // A client may close its end as soon as it has asked, so calls that are under way get a moment to answer.
  await Promise.race([Promise.allSettled(running), pause(1000)]);
  await new Promise((resolve) => setTimeout(() => process.stdout.write('', resolve)));
  await server.close();
  await Promise.allSettled(running);
}
