import {
  fill,
  label,
  type Rule,
  type RuleDialect,
  type Slots,
  type Source,
  slotsFor,
  slotsIn,
} from '../../core/index.ts';
import { parseCommand, printCommand } from './grammar.ts';
import { quoteArgument } from './words.ts';

const POSIX_SHELL = /(?:^|\/)(?:ba|da|z|k)?sh$/;
/** What comes before text that a shell or an interpreter runs as code. */
const TAKES_CODE = /^(?:-[a-z]*c|-[eE]|--eval|\/c|-Command)$/;
const INTERPRETER =
  /(?:^|[/\\])(?:(?:ba|da|z|k|fi)?sh|cmd|powershell|pwsh|python[\d.]*|node|deno|bun|perl|ruby|Rscript|R|julia|[gm]?awk|sed|eval|ssh)(?:\.exe)?$/;
/** Windows' shells join all the words after these into one line again, and cmd acts on `%NAME%` too. */
const REJOINS =
  /(?:^|[/\\ ])(?:cmd(?:\.exe)? (?:.* )?\/[ck]|(?:powershell|pwsh)(?:\.exe)? (?:.* )?-c(?:ommand)?|powershell(?:\.exe)?(?!.* -File))(?: |$)/i;
/** Stands among what is open for `((`, within which a shell takes no quotes, and evaluates a parameter's text. */
const ARITHMETIC = '))';
const PLAIN = /^[\p{L}\p{N}_./:,=+@%-]*$/u;

/** A file's name must not be taken for an option. A cell may well be one, or a negative number. */
const asOperand = (value: string, isFirst: boolean, { isRow }: Slots): string =>
  isFirst && !isRow && value.startsWith('-') ? `./${value}` : value;

/** The quotes and brackets that are open at a place in a shell line, innermost last. `$(…)` starts afresh. */
function openAt(line: string, end: number): string[] {
  const open: string[] = [];
  for (let at = 0; at < end; at++) {
    const [char, last] = [line.charAt(at), open.at(-1)];
    if (char === last?.at(0)) open.pop();
    else if (last === "'") continue;
    else if (char === '\\') at++;
    else if (char === '(' && (last !== '"' || line[at - 1] === '$')) open.push(line[at + 1] === '(' ? ARITHMETIC : ')');
    else if (char === '`' || char === '"' || (char === "'" && last !== '"')) open.push(char);
  }
  return open;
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
 * A rule's program for one match. In a shell line each slot becomes a parameter, so that no name is ever read as
 * syntax. `unsafe` is a name that some interpreter would still have taken as code.
 */
export function fillProgram(argv: readonly string[], slots: Slots): { argv: string[]; unsafe?: string } {
  let unsafe: string | undefined;
  const guard = (value: string, before: readonly string[]): string => {
    const isRejoined = REJOINS.test(before.join(' '));
    if (PLAIN.test(value) ? isRejoined && value.includes('%') : isRejoined || isCode(before)) unsafe ??= value;
    return value;
  };
  const [shell = '', option = '', line = ''] = argv;
  if (argv.length !== 3 || !POSIX_SHELL.test(shell) || !TAKES_CODE.test(option)) {
    const words = argv.map((word, index) =>
      fill(word, slots, (value, at) => guard(asOperand(value, at === 0, slots), argv.slice(0, index))),
    );
    return { argv: words, ...(unsafe !== undefined && { unsafe }) };
  }
  const given: string[] = [];
  const filled = fill(line, slots, (value, at) => {
    const open = openAt(line, at);
    const quote = open.includes(ARITHMETIC) && open.at(-1) === ')' ? '"' : open.at(-1);
    if (open.includes(ARITHMETIC) && !PLAIN.test(value)) unsafe ??= value;
    const command =
      line
        .slice(0, at)
        .replace(/'[^']*'|"[^"]*"/g, 'x')
        .replace(/['"].*/s, ' ')
        .split(/[|;&(]/)
        .at(-1) ?? '';
    given.push(
      guard(
        asOperand(value, /(?:^|[\s(])['"]?$/.test(line.slice(0, at)), slots),
        command.split(/\s+/).slice(0, -1).filter(Boolean),
      ),
    );
    const parameter = `\${${given.length}}`;
    return quote === '"' ? parameter : quote === "'" ? `'"${parameter}"'` : `"${parameter}"`;
  });
  return { argv: [shell, option, filled, 'sh', ...given], ...(unsafe !== undefined && { unsafe }) };
}

/** The files that a shell line redirects its output to. */
export const redirectsOf = ([shell = '', , line = '']: readonly string[], isRow: boolean): string[] =>
  POSIX_SHELL.test(shell) && !/(?:^|[\s;&(])cd\s/.test(line)
    ? [...line.matchAll(/>\s*([^\s<>|;&()$`]+)/g)]
        .map(([, word = '']) => word.replace(/['"]/g, ''))
        .filter((word) => slotsIn(word, isRow).length > 0)
    : [];

/** The command of a rule that runs a program. */
export function programOfRule({
  each,
  columns,
  declared,
  trace,
  ignore = [],
  env = [],
  argv = [],
}: Pick<Rule, 'each' | 'columns' | 'declared' | 'trace' | 'ignore' | 'env' | 'argv'>): string {
  const listed = (option: string, sources: readonly Source[]): string[] =>
    sources.flatMap((one) => [option, label(one)]);
  const options = [
    ...listed('-i', declared.inputs),
    ...listed('-o', declared.outputs),
    ...ignore.flatMap((glob) => ['--ignore', glob]),
    ...env.flatMap((name) => ['--env', name]),
    ...(trace === false ? ['--no-trace'] : []),
  ];
  return ['run', columns ? '--each-row' : '--each', each, ...options, '--', ...argv].map(quoteArgument).join(' ');
}

/** A rule's command for one match. */
export const fillRule: RuleDialect['fillRule'] = (rule, match) => {
  const slots = slotsFor(rule, match);
  if (rule.kind === 'run')
    return {
      command: `${rule.command} for ${quoteArgument(match.match)}`,
      argv: fillProgram(rule.argv ?? [], slots).argv,
    };
  const command = parseCommand(rule.command);
  const refs = command.refs.map((ref) => fill(ref, slots));
  const modifiers = command.modifiers.map((each) => (each.value ? { ...each, value: fill(each.value, slots) } : each));
  return { command: printCommand({ ...command, refs, modifiers }) };
};
