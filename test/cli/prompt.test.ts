import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project, RUNTIMES } from '../rig.ts';
import { terminal } from './terminal.ts';

const TABLE = 'id,x,y\na,1,4\nb,2,9\nc,5,7\n';
const [UP, CTRL_C, CTRL_D] = ['\x1b[A', '\x03', '\x04'];

test.each(Object.keys(RUNTIMES))(
  'under %s, the prompt notes the last session, runs commands and remembers them',
  async (runtime) => {
    const p = project({ 'data.csv': TABLE });
    await p.ok('ch:@data.csv +normalize');
    p.write({ 'data.csv': `${TABLE}d,1,1\n` });
    const t = terminal(p, RUNTIMES[runtime]);
    await t.see('1 command)\r\nLast: ch:@data.csv +normalize');
    await t.see('Stale: data_zscore.csv.');
    await t.see('steno> ');
    await t.answer(`${UP}\r`, '(n_002)');
    await t.answer('viz:pca ^ ?\r', '[y/N]');
    await t.answer('y\r', 'data_zscore_pca.svg (n_003)');
    await t.answer('dx:@gone.csv\r', '⚠ File not found');
    await t.see('steno> ');
    t.type(CTRL_D);
    expect((await t.ended).exitCode).toBe(0);
  },
);

test('at the prompt, a hint has the steno: prefix, and runs as it is', async () => {
  const p = project({ 'data.csv': TABLE });
  await p.ok('ch:@data.csv +normalize');
  p.write({ 'data.csv': `${TABLE}d,1,1\n` });
  const t = terminal(p, RUNTIMES.node);
  await t.see('steno> ');
  await t.answer('stale\r', 'Run steno:refresh to re-run');
  await t.answer('steno:refresh && stale\r', 'Nothing is stale');
});

test('Tab completes verbs, modifiers, files and bookmarks', async () => {
  const p = project({ 'data.csv': TABLE });
  await p.ok('dx:@data.csv && bookmark baseline');
  const t = terminal(p, RUNTIMES.node);
  await t.see('steno> ');
  for (const [keys, completed] of [
    ['viz:heat\t', 'viz:heatmap'],
    [' @dat\t', '@data.csv'],
    [' +clu\t', '+cluster'],
    [' @bas\t', '@baseline'],
  ]) {
    await t.answer(keys, completed);
  }
});

test('Ctrl-C stops the command and not the prompt, and a template is typed at it', async () => {
  const p = project({ 'data.csv': TABLE });
  const t = terminal(p, RUNTIMES.node);
  await t.see('steno> ');
  await t.answer('run -o x -- sh -c "echo be""gun; sleep 300"\r', '\nbegun');
  await t.answer(CTRL_C, '⚠ Interrupted');
  await t.answer('template +create look\r', 'empty line to finish');
  await t.answer('dx:@{file}\r\r', 'Template "look" created with 1 command.');
  t.type('exit\r');
  await t.ended;
  expect(p.readJson('.steno/templates/look.json').commands).toEqual(['dx:@{file}']);
});

test('colour is for a terminal, and follows NO_COLOR', async () => {
  const p = project();
  const coloured = async (env) => {
    const t = terminal(p, [...RUNTIMES.node, 'dx:'], env);
    await t.see('Try:');
    return t.raw.includes('\x1b[31m');
  };
  expect([await coloured({}), await coloured({ NO_COLOR: '1' })]).toEqual([true, false]);
  expect(await p.fails('dx:', 2)).not.toContain('\x1b');
});

const SHELLS = {
  bash: [['bash', '--norc'], 'source <(steno completion bash)'],
  zsh: [['zsh', '-f'], 'autoload compinit; compinit -uD; source <(steno completion zsh)'],
};
const isInstalled = (name) => process.env.PATH.split(':').some((folder) => fs.existsSync(`${folder}/${name}`));

test.each(Object.keys(SHELLS).filter(isInstalled))('%s completes steno', async (name) => {
  const p = project({ 'data.csv': TABLE });
  fs.writeFileSync(`${p.home}/steno`, `#!/bin/sh\nexec ${RUNTIMES.node.join(' ')} "$@"\n`, { mode: 0o755 });
  const [shell, load] = SHELLS[name];
  const t = terminal(p, shell, { PATH: `${p.home}:${p.env.PATH}` });
  await t.answer(`${load}; echo load''ed\r`, 'loaded');
  await t.answer('steno ch:@da\t', 'ta.csv');
  await t.answer('+norm\t', 'alize');
  await t.answer('\r', 'data_zscore.csv');
});
