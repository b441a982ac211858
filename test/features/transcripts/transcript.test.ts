import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, onTestFinished, test } from 'vitest';
import { BUN, DENO, project, REPO } from '../../rig.ts';
import { CLAUDE } from '../agents/agents.ts';
import { TOKEN, withConversation } from './conversation.ts';

/** A page in the layout of claude-code-transcripts 0.6, with one prompt and its answer. */
function archivePage(prompt, answer, time = new Date().toISOString()) {
  const message = (role, text) =>
    `<div class="message ${role}" id="msg-${role}"><div class="message-header"><time datetime="${time}"></time></div><div class="message-content"><p>${text}</p></div></div>`;
  return `<html><head><title>é</title></head><body>${message('user', prompt)}${message('assistant', answer)}</body></html>`;
}

function browserOf(p) {
  const [script, log] = [path.join(p.home, 'browser.cjs'), path.join(p.home, 'opened')];
  fs.writeFileSync(script, `require('fs').writeFileSync(${JSON.stringify(log)}, process.argv[2])`);
  return { env: { BROWSER: `"${process.execPath}" "${script}"` }, opened: () => fs.readFileSync(log, 'utf8') };
}

test('a conversation becomes a page that is redacted, ignored by git, and opened at a node', async () => {
  const p = await withConversation();
  await p.ok('bookmark baseline n_001');
  p.commit();
  expect(await p.ok('transcript')).toContain('Sessions available: 1\n  Last generated: never');
  expect(await p.ok('steno:transcript +generate')).toContain(`1 node linked.\nDone: ${p.page}`);
  expect(p.read(p.page)).not.toMatch(new RegExp(`${TOKEN}|correct horse`));
  expect(p.git('status', '--short', '-uall')).toBe('?? .steno/transcript-links.json');

  const { env, opened } = browserOf(p);
  expect(await p.ok('transcript n_001', { env })).toBe(`Opening transcript for n_001...\nOpening: ${p.page}#n_001\n`);
  expect(opened()).toBe(`file://${p.path(p.page)}#n_001`);
  expect(await p.ok('transcript @baseline', { env })).toContain('for bookmark "baseline" (n_001)...');
  const { stdout, stderr } = await p.steno('transcript n_001');
  if (process.platform === 'linux')
    expect(stdout + stderr).toMatch(/Transcript URL: [\s\S]*⚠ Could not open browser automatically\./);
  expect(await p.fails('transcript ^')).toContain('⚠ No transcript link for n_002.');
  expect(await p.ok('graph +transcript')).toMatch(/\+total \[📝\].*\n.*dx:@data.csv\n[\s\S]*1 of 2 nodes linked/);

  p.write({ '.steno/transcripts/mine.html': '<p>mine</p>' });
  expect(await p.ok('transcript +clear')).toBe('Removed 2 generated pages.\n');
  expect(fs.readdirSync(p.path('.steno/transcripts'))).toEqual(['mine.html']);
  expect(await p.ok('graph +transcript')).toContain('No transcripts linked.');
});

test('commands that Claude Code ran are linked to their own turns, and other projects are left out', async () => {
  const p = await withConversation();
  await p.ok('setup claude');
  const talk = async (input, cwd, ...more) => {
    fs.mkdirSync(p.path(cwd), { recursive: true });
    await p.launch([CLAUDE, '-p', '--allowedTools', 'mcp__steno__run', ...more], { input, cwd }).done;
  };
  const asks = { tool: 'mcp__steno__run', input: { command: 'dx:@data.csv' } };
  p.plays(
    asks,
    { say: 'First look' },
    asks,
    { say: 'Second look' },
    { say: 'In a subfolder' },
    { say: 'Elsewhere' },
    { say: 'Elsewhere' },
  );
  await talk('what is in the data?', '.');
  await talk('and now?', '.', '--continue');
  await talk('hello', 'sub');
  await talk('hello', '../project-sub');
  await talk('hello', '../project-old');
  const { conversations } = await p.json('transcript +all .out:docs/talks');
  expect(conversations.map(({ anchors }) => Object.keys(anchors))).toEqual([[], ['n_003', 'n_004'], ['n_001']]);
  const pages = conversations.map(({ pages: [name] }) => p.read(`docs/talks/${name}`)).join();
  expect(pages).toMatch(/In a subfolder[\s\S]*id="n_003"[\s\S]*First look[\s\S]*id="n_004"[\s\S]*Second look/);
  expect(pages).not.toContain('Elsewhere');
});

test('a half-written line and unknown records lose nothing else, and a long conversation is paged', async () => {
  const p = await withConversation();
  const lines = fs.readFileSync(p.record, 'utf8').trimEnd().split('\n');
  const prompt = JSON.parse(lines.find((line) => JSON.parse(line).type === 'user'));
  const later = Array.from({ length: 1200 }, (_, n) =>
    JSON.stringify({ ...prompt, message: { content: `more ${n}` } }),
  );
  const odd = ['{"type":"hologram"}', 'null', '{"type":"assistant","message":{"content":[null,{"type":"song"}]}}'];
  fs.writeFileSync(p.record, [...odd, ...lines, ...later, lines.at(-1).slice(0, 20)].join('\n'));
  const { stderr } = await p.steno('transcript +generate');
  expect(stderr).toContain('1 line could not be read');
  expect(p.read(p.page)).toMatch(/Added a total[\s\S]*rel="next"/);
  expect(p.read(p.page.replace('.html', '-2.html'))).toContain('more 1199');
});

test('an export holds each node’s conversation, also once Claude Code has dropped its record', async () => {
  const p = await withConversation();
  const { stdout, stderr } = await p.steno('export +transcript');
  expect(stderr).toContain('⚠ Transcripts not configured.');
  expect(stdout).toBe('Exported to workflow.md (no conversation context)\n');

  await p.ok('transcript +generate');
  expect(await p.ok('export +transcript')).toContain(
    'workflow-with-context.md\n\nNote: 1 of 2 nodes missing transcript links.',
  );
  const text = p.read('workflow-with-context.md');
  expect(text).toMatch(
    /2 \(1 with transcripts\)[\s\S]*📝 View conversation \(8 messages\)[\s\S]*\*\*Claude:\*\* Added a total/,
  );
  expect(text).not.toContain(TOKEN);
  expect(text).toContain('[Read db.yml]');
  const rendered = new MarkdownIt({ html: true }).render(text);
  expect(rendered.match(/<\/details>|<img|<a /g)).toEqual(['</details>']);

  await p.ok('export .html +transcript');
  expect(await p.fails('export .html +transcript')).toContain('⚠ File exists: workflow.html\n  Use a different name');
  expect(await p.fails('export .json +transcript', 2)).toContain('Use +transcript with .md or .html');
  fs.rmSync(p.record);
  await p.ok('export! +transcript');
  expect(p.read('workflow-with-context.md')).toContain('Added a total');
  p.remove('.steno/transcripts');
  expect((await p.steno('export! +transcript')).stderr).toContain('⚠ Transcript links found but content unavailable.');
});

test('+link takes an archive, by folder or by URL', async () => {
  const p = project({ 'data.csv': 'id,x\na,1\nb,2\n' });
  const page = archivePage('dx:@data.csv', 'Two rows &amp; one column');
  const files = {
    'archive/index.html': '<a href="project/abc/page-001.html">x</a><a href="secret/def/page-001.html">y</a>',
    'archive/project/abc/page-001.html': page,
    'archive/secret/def/page-001.html': page,
  };
  p.write(files);
  await p.ok('dx:@data.csv');
  expect(await p.ok('transcript +link ./archive/')).toBe('Linked 1 of 1 node to 1 page in ./archive/\n');
  const { env, opened } = browserOf(p);
  expect(await p.ok('transcript ^', { env })).toContain(
    'last node (n_001)...\nOpening: archive/project/abc/page-001.html#msg-user',
  );
  await p.ok('export +transcript');
  expect(p.read('workflow-with-context.md')).toContain('**Claude:** Two rows &amp; one column');

  const server = http.createServer(({ url }, response) =>
    response.writeHead(files[url.slice(1)] ? 200 : 404).end(files[url.slice(1)]),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  await p.ok(`transcript +link ${url}/archive`);
  await p.ok('transcript n_001', { env });
  expect(opened()).toBe(`${url}/archive/project/abc/page-001.html#msg-user`);
  expect(await p.fails(`transcript +link ${url}/gone/`)).toContain('The server answered 404');
});

test('a links file from the prompt version works, and a stranger’s opens no program and reads nothing outside', async () => {
  const node = { id: 'n_001', raw: 'dx:@a.csv', timestamp: '2025-01-01T00:00:00Z' };
  const links = (base_url, file) => ({
    '.steno/transcript-links.json': { base_url, sessions: { s: { file, nodes: ['n_001'] } } },
  });
  const p = project({
    '.steno/current-session.json': { id: 's', nodes: [node] },
    'old/abc/index.html': '',
    'old/abc/page-001.html': archivePage('dx:@a.csv', 'Near'),
    '../home/page.html': archivePage('dx:@a.csv', 'Far'),
    'old/run.sh': '',
    ...links('old/', 'abc/index.html'),
  });
  await p.ok('export a.md +transcript');
  expect(p.read('a.md')).toContain('Near');
  p.write(links('../home/', 'page.html'));
  await p.ok('export b.md +transcript');
  expect(p.read('b.md')).not.toContain('Far');
  p.write(links('old/', 'run.sh'));
  expect(await p.fails('transcript n_001', 1, browserOf(p))).toContain('⚠ Transcript not found');
});

test('the errors of the catalogue', async () => {
  const p = project({ 'data.csv': 'id,x\na,1\n', 'empty-folder/notes.txt': '' });
  await p.ok('dx:@data.csv');
  for (const [words, first, code = 1] of [
    ['n_001', 'Transcripts not configured.'],
    ['+link ./missing-archive/', 'Archive not found: ./missing-archive/'],
    ['+link ./empty-folder/', 'No transcripts found in ./empty-folder/'],
    ['n_999', 'Node not found: n_999'],
    ['+link not-a-url', 'Invalid path or URL: not-a-url'],
    ['+generate', 'Transcript generation failed.'],
    ['+all', 'No sessions found.'],
    ['+clear n_001', 'Unexpected word: transcript +clear has no use for "n_001".', 2],
  ])
    expect((await p.fails(`steno:transcript ${words}`, code)).split('\n')[0]).toBe(`⚠ ${first}`);
  const talked = await withConversation();
  expect(await talked.fails('transcript +generate .out:app.ts/pages/')).toContain(
    '⚠ Cannot write to output path: app.ts/pages/',
  );
  talked.write({ 'site/index.html': 'mine' });
  expect(await talked.fails('transcript +generate .out:site')).toContain('⚠ File exists');
  expect(talked.read('site/index.html')).toBe('mine');
});

test.each([
  ['Bun', [BUN]],
  ['Deno', [DENO, 'run', '-A']],
])('the two scripts run under %s', async (_name, runtime) => {
  const p = await withConversation();
  const { env, opened } = browserOf(p);
  async function script(name, ...args) {
    const { code, stdout, stderr } = await p.launch([...runtime, path.join(REPO, `scripts/${name}.ts`), ...args], {
      env,
    }).done;
    return `${code} ${stdout}${stderr}`;
  }
  expect(
    await script('generate-transcript', '--session', p.id.slice(0, 8), '--output', './my pages/', '--open'),
  ).toMatch(/^0 /);
  expect(opened()).toContain(`my%20pages/${p.id.slice(0, 8)}.html`);
  expect(await script('generate-transcript', '--all')).toContain('.steno/transcripts/index.html');
  expect(await script('generate-transcript', '--al')).toMatch(/^2 /);

  const original = archivePage('hi', 'hello');
  p.write({ 'a/s/page-001.html': original, 'b/index.html': original });
  expect(await script('inject-theme', 'a', '--dry-run')).toContain('Would update s/page-001.html');
  expect(fs.readdirSync(p.path('a'), { recursive: true })).toHaveLength(2);
  expect(await script('inject-theme', 'a', '--verbose')).toContain('Updated s/page-001.html');
  expect(p.read('a/s/page-001.html')).toMatch(/é.*href="..\/steno-transcript.css"/);
  expect([p.read('a/s/page-001.html.bak'), p.exists('a/steno-transcript.css')]).toEqual([original, true]);
  expect(await script('inject-theme', 'a')).toBe('0 Updated 0 HTML files; skipped 1.\n');
  await script('inject-theme', 'b', '--embed');
  expect([p.read('b/index.html').includes('--primary'), p.exists('b/steno-transcript.css')]).toEqual([true, false]);
});
