import { posix } from 'node:path';

/** `{{}}` is a plain `{}`, for `find -exec` and its like. */
const SLOT = /\{\{\}\}|(?<!\$)\{(stem|name|dir|\*|)\}/g;
const POSIX_SHELL = /(?:^|\/)(?:ba|da|z|k)?sh$/;
/** What comes before text that a shell or an interpreter runs as code. */
const TAKES_CODE = /^(?:-[a-z]*c|-[eE]|--eval|\/c|-Command)$/;
const INTERPRETER =
  /(?:^|[/\\])(?:(?:ba|da|z|k|fi)?sh|cmd|powershell|pwsh|python[\d.]*|node|deno|bun|perl|ruby|Rscript|R|julia|[gm]?awk|sed|eval|ssh)(?:\.exe)?$/;
/** Windows' shells join all the words after these into one line again, and cmd acts on `%NAME%` too. */
const REJOINS =
  /(?:^|[/\\ ])(?:cmd(?:\.exe)? (?:.* )?\/[ck]|(?:powershell|pwsh)(?:\.exe)? (?:.* )?-c(?:ommand)?|powershell(?:\.exe)?(?!.* -File))(?: |$)/i;
const PLAIN = /^[\p{L}\p{N}_./:,=+@%-]*$/u;

export type Values = Record<string, string>;

export const hasSlot = (text: string): boolean => [...text.matchAll(SLOT)].some(([, name]) => name !== undefined);

/** What each slot stands for, as seen from the folder where the rule runs. */
export function valuesOf(each: string, match: string, cwd = '.'): Values {
  const path = cwd === '.' ? match : posix.relative(`/${cwd}`, `/${match}`);
  const { dir, base, name } = posix.parse(path);
  const [start = '', end = '', ...more] = posix.basename(each).split(/\*+/);
  const isFramed = more.length === 0 && base.startsWith(start) && base.endsWith(end);
  return {
    '': path,
    stem: name,
    name: base,
    dir: dir || '.',
    '*': isFramed ? base.slice(start.length, base.length - end.length) : name,
  };
}

/** `dress` is told whether the slot starts its word. */
export const fill = (text: string, values: Values, dress = (value: string, _at: number): string => value): string =>
  text.replace(SLOT, (_, name: string | undefined, at: number) =>
    name === undefined ? '{}' : dress(values[name] ?? '', at),
  );

/** A name must not be taken for an option. */
const asOperand = (value: string, isFirst: boolean): string =>
  isFirst && value.startsWith('-') ? `./${value}` : value;

/** The quote that is open at a place in a shell line. `$(…)` starts afresh. */
function quoteAt(line: string, end: number): string {
  const open: string[] = [];
  for (let at = 0; at < end; at++) {
    const [char, last] = [line.charAt(at), open.at(-1)];
    if (char === last) open.pop();
    else if (last === "'") continue;
    else if (char === '\\') at++;
    else if (char === '(' && (last !== '"' || line[at - 1] === '$')) open.push(')');
    else if (char === '`' || char === '"' || (char === "'" && last !== '"')) open.push(char);
  }
  return open.at(-1) ?? '';
}

/** Whether the word that follows these is code. */
function isCode(before: readonly string[]): boolean {
  const program = before.findLast((word) => INTERPRETER.test(word)) ?? '';
  const last = before.at(-1) ?? '';
  return (
    program !== '' &&
    (TAKES_CODE.test(last) ||
      /(?:eval|ssh)$/.test(program) ||
      (/(?:awk|sed)$/.test(program) && (last === program || last.startsWith('-'))))
  );
}

/**
 * A rule's program for one file. In a shell line each slot becomes a parameter, so that no name is ever read as
 * syntax. `unsafe` is a name that some interpreter would still have taken as code.
 */
export function fillProgram(argv: readonly string[], values: Values): { argv: string[]; unsafe?: string } {
  let unsafe: string | undefined;
  const guard = (value: string, before: readonly string[]): string => {
    const isRejoined = REJOINS.test(before.join(' '));
    if (PLAIN.test(value) ? isRejoined && value.includes('%') : isRejoined || isCode(before)) unsafe ??= value;
    return value;
  };
  const [shell = '', option = '', line = ''] = argv;
  if (argv.length !== 3 || !POSIX_SHELL.test(shell) || !TAKES_CODE.test(option)) {
    const words = argv.map((word, index) =>
      fill(word, values, (value, at) => guard(asOperand(value, at === 0), argv.slice(0, index))),
    );
    return { argv: words, ...(unsafe !== undefined && { unsafe }) };
  }
  const given: string[] = [];
  const filled = fill(line, values, (value, at) => {
    const quote = quoteAt(line, at);
    const command =
      line
        .slice(0, at)
        .replace(/'[^']*'|"[^"]*"/g, 'x')
        .replace(/['"].*/s, ' ')
        .split(/[|;&(]/)
        .at(-1) ?? '';
    given.push(
      guard(
        asOperand(value, /(?:^|[\s(])['"]?$/.test(line.slice(0, at))),
        command.split(/\s+/).slice(0, -1).filter(Boolean),
      ),
    );
    const parameter = `\${${given.length}}`;
    return quote === '"' ? parameter : quote === "'" ? `'"${parameter}"'` : `"${parameter}"`;
  });
  return { argv: [shell, option, filled, 'sh', ...given], ...(unsafe !== undefined && { unsafe }) };
}

/** The words of a program that hold a slot, and so may name its files. */
export const slotWords = (argv: readonly string[]): string[] =>
  argv
    .flatMap((word) => word.split(/[\s=<>|;&()]+/))
    .map((word) => word.replace(/['"]/g, ''))
    .filter(hasSlot);

/** The files that a shell line redirects its output to. */
export const redirectsOf = ([shell = '', , line = '']: readonly string[]): string[] =>
  POSIX_SHELL.test(shell) && !/(?:^|[\s;&(])cd\s/.test(line)
    ? [...line.matchAll(/>\s*([^\s<>|;&()$`]+)/g)].map(([, word = '']) => word.replace(/['"]/g, '')).filter(hasSlot)
    : [];
