import fs from 'node:fs';
import { expect, test } from 'vitest';
import { fillProgram } from '../../src/shorthand/language/rule-commands.ts';
import { windowsShell } from '../../src/system/windows-shell.ts';
import { project } from '../rig.ts';

const ofRule = (line, name) => fillProgram(['sh', '-c', line], { values: { '': name }, isRow: false }).argv.slice(2);
const forCmd = (words) => windowsShell(words, {}).argv.at(-1);

test("Git's sh is found beside git, and gets a rule's names as they are", async () => {
  const p = project({ 'Git/cmd/git.exe': '', 'Git/bin/bash.exe': '' });
  fs.symlinkSync('/bin/sh', p.path('Git/bin/sh.exe'));
  const name = `it's [a] "b" $(c) \\ %d%`;
  const { argv, env } = windowsShell(ofRule("printf '%s|' {} $STENO_LINE", name), { Path: p.path('Git/cmd') });
  expect(await p.launch(argv, { env }).done).toMatchObject({ code: 0, stdout: `${name}|` });
});

test('cmd gets a name between double quotes, and no line or name that it would misread', () => {
  expect(forCmd(ofRule('sort {} > "out/{}"', 'a&b'))).toBe('"sort "a&b" > "out/a&b""');
  expect(forCmd([`node -e "f('*;')" | sort > a`])).toBe(`"node -e "f('*;')" | sort > a"`);
  for (const line of [
    "echo 'a'",
    'echo "$HOME"',
    'a; b',
    'ls *.txt',
    'date +%Y%m',
    'A=1 b',
    'a # b',
    'a\nb',
    'echo `a`',
  ])
    expect(() => forCmd([line]), line).toThrow('as sh does');
  for (const line of ["echo '{}'", 'echo \\" {}', 'type a\\{}'])
    expect(() => forCmd(ofRule(line, 'a')), line).toThrow('as sh does');
  for (const name of ['%OS%', 'a"&b', 'a\nb']) expect(() => forCmd(ofRule('type {}', name))).toThrow('as syntax');
});

test.each([
  ['cmd /c type {}', 'a&b', true],
  ['CMD.exe /d /C type {}', '%OS%', true],
  ['pwsh -Command Get-Content {}', 'a;b', true],
  ['powershell Get-Content {}', 'a;b', true],
  ['powershell -File a.ps1 {}', 'a;b', false],
  ['cmd /c type {}', 'a.txt', false],
  ['node a.js cmd {}', 'a&b', false],
])('%s with the name %s is unsafe: %s', (line, name, isUnsafe) => {
  expect(fillProgram(line.split(' '), { values: { '': name }, isRow: false }).unsafe).toBe(isUnsafe ? name : undefined);
});
