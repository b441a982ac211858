import http from 'node:http';

/**
 * A loopback server that plays a model, in the streaming forms of Anthropic's Messages API and OpenAI's
 * Responses API. Each request takes the next turn of its script:
 * `{ think, say, tool, input }`, `{ refuse }`, `{ status }` (which stays) or `{ hang }`.
 * A turn may be a function of the request.
 */
export async function startModel() {
  const model = { script: [], requests: [], url: '', close: () => server.close().closeAllConnections() };
  let count = 0;
  const server = http.createServer(async (request, response) => {
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    const api = /\/v1\/(messages|responses)(?:\?|$)/.exec(request.url)?.[1];
    if (request.method !== 'POST' || !api) return response.writeHead(404).end('{}');
    const body = JSON.parse(Buffer.concat(chunks).toString());
    // A request with no tools is a side question, such as a title for the conversation.
    const isAside = api === 'messages' && !body.tools?.length;
    if (!isAside) model.requests.push(body);
    const next = isAside ? { say: 'ok' } : model.script[0]?.status ? model.script[0] : model.script.shift();
    const turn = (typeof next === 'function' ? next(body) : next) ?? { say: 'The script has ended.' };
    if (turn.hang) return;
    if (turn.status) {
      const error = { type: 'authentication_error', code: 'invalid_api_key', message: 'invalid x-api-key' };
      response.writeHead(turn.status, { 'content-type': 'application/json', 'x-should-retry': 'false' });
      return response.end(JSON.stringify({ type: 'error', error }));
    }
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const send = (type, data) => response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
    (api === 'messages' ? messages : responses)(send, turn, ++count, body);
    response.end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  model.url = `http://127.0.0.1:${server.address().port}`;
  return model;
}

function messages(send, { think, say, tool, input, refuse }, count, { model }) {
  const usage = { input_tokens: 100, output_tokens: 20 };
  send('message_start', {
    message: { id: `msg_${count}`, type: 'message', role: 'assistant', model, content: [], stop_reason: null, usage },
  });
  const blocks = [
    think && [
      { type: 'thinking', thinking: '', signature: '' },
      { type: 'thinking_delta', thinking: think },
      { type: 'signature_delta', signature: 'c2lnbmVk' },
    ],
    say && [
      { type: 'text', text: '' },
      { type: 'text_delta', text: say },
    ],
    tool && [
      { type: 'tool_use', id: `toolu_${count}`, name: tool, input: {} },
      { type: 'input_json_delta', partial_json: JSON.stringify(input) },
    ],
  ].filter(Boolean);
  for (const [index, [block, ...deltas]] of blocks.entries()) {
    send('content_block_start', { index, content_block: block });
    for (const delta of deltas) send('content_block_delta', { index, delta });
    send('content_block_stop', { index });
  }
  send('message_delta', { delta: { stop_reason: refuse ? 'refusal' : tool ? 'tool_use' : 'end_turn' }, usage });
  send('message_stop', {});
}

function responses(send, { say, tool, input, namespace }, count) {
  const id = `resp_${count}`;
  send('response.created', { response: { id } });
  const call = { call_id: `call_${count}`, name: tool, ...(namespace && { namespace }) };
  const items = [
    say && { type: 'message', id: `msg_${count}`, role: 'assistant', content: [{ type: 'output_text', text: say }] },
    tool && typeof input === 'string' && { type: 'custom_tool_call', ...call, input },
    tool && typeof input !== 'string' && { type: 'function_call', ...call, arguments: JSON.stringify(input) },
  ].filter(Boolean);
  for (const [index, item] of items.entries()) send('response.output_item.done', { output_index: index, item });
  send('response.completed', { response: { id, usage: { input_tokens: 100, output_tokens: 20, total_tokens: 120 } } });
}
