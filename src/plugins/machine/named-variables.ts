import { isPin, type Observation, pathsIn } from '../../core/index.ts';
import { decodeLoosely } from '../../system/index.ts';

/** What the terminal, the login, CI or a program on the way sets, which differs without changing a result. */
const AMBIENT =
  /^(?:_|(?:OLD)?PWD|SHLVL|SHELL|HOME|PATH|Path|USER(?:NAME|PROFILE)?|LOGNAME|HOSTNAME|MAIL|EDITOR|VISUAL|PAGER|BROWSER|DISPLAY|TE?MP(?:DIR)?|LANG(?:UAGE)?|COLUMNS|LINES|(?:NO|FORCE)_COLOR|CLICOLOR\w*|LS_COLORS|COLOR(?:TERM|FGBG)|TERM(?:INFO|_\w+)?|TMUX\w*|STY|PS\d|CI|INIT_CWD|NODE|GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|EXEC_PATH|EDITOR|PAGER|ASKPASS|(?:AUTHOR|COMMITTER|CONFIG)_\w+)|MAKE(?:FLAGS|LEVEL)?|MFLAGS|(?:LC|SSH|XDG|DBUS|WAYLAND|VSCODE|GITHUB|RUNNER|ACTIONS|CI|GITLAB|SLURM|STENO|npm)_\w+)$/;

/** What npm, pnpm and Yarn set for a script. The names are common words, so they count only where a script asks for them. */
const OF_RUNNERS = /^(?:COLOR|PNPM_(?:SCRIPT_SRC_DIR|PACKAGE_NAME)|BERRY_BIN_FOLDER|PROJECT_CWD)$/;

/** Code in which only a call or a table gives a variable. */
const CODE =
  /\.(?:[cm]?[jt]sx?|py|ipynb|r|rmd|qmd|rb|pl|php|lua|jl|go|rs|c|cc|cpp|h|java|kts?|gradle|awk|smk|cmake)$|(?:^|\/)(?:Snakefile|Rakefile|CMakeLists\.txt)$/i;
/** Scripts and settings in which `$NAME` may give one. */
const SHELL =
  /\.(?:(?:ba|z|k)?sh|fish|mk|ps1|bat|cmd|ya?ml|toml|ini|cfg)$|(?:^|\/)(?:(?:GNU)?makefile|justfile|package\.json)$/i;
const MOST_BYTES = 4 << 20;

/** `os.environ["A"]`, `getenv("A")`, `process.env.A`, `env::var("A")`, `$ENV{A}` and their like. */
const ASKED =
  /env(?:iron)?(?:(?:\.get|\.fetch|\.setdefault|\.pop|::var(?:_os)?|!)?(?:\?\.)?\s{0,9}[[(]\s{0,40}(?:x ?= ?)?\\?["'`]|\??\.(?!\w+\()|\{["']?|, ?")([A-Za-z_]\w*)|["'](\w+)\\?["'] (?:not )?in (?:os\.environ|process\.env)/gi;
const DESTRUCTURED = /\{([^{}]{1,2000})\}\s*=\s*(?:process|Bun|import\.meta)\.env/g;
const EXPANDED = /\$[{(]?[#!]?(?:env:)?([A-Za-z_]\w*)|%([A-Za-z_]\w+)%|\b(?:printenv|ifn?def) +(\w+)/g;

/** Names that a text asks for, and words in capitals, which a helper of its own may ask for. */
function namesIn(text: string, isShell: boolean): [asked: string[], words: string[]] {
  const mayAsk = /env/i.test(text);
  const all = (pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match) => match.slice(1).join(''));
  const asked = [
    ...(mayAsk ? all(ASKED) : []),
    ...(mayAsk ? all(DESTRUCTURED).flatMap((list) => list.match(/(?<=(?:^|,)\s{0,40})\w+/g) ?? []) : []),
    ...(isShell ? all(EXPANDED) : []),
  ];
  return [[...new Set(asked)], [...new Set(mayAsk ? text.match(/\b[A-Z][A-Z\d_]+\b/g) : [])]];
}

/** The variables that a run's command line and its scripts name. No tracer sees a program read one. */
export async function variablesNamed(observation: Observation): Promise<string[]> {
  const { tree, machine, trace, argv, declared, facts, named } = observation;
  const found = [namesIn(argv.join(' '), true)];
  const pinned = [...declared, ...facts].flatMap((fact) => (isPin(fact) ? pathsIn(fact) : []));
  for (const path of new Set([...named, ...pinned, ...trace.read.keys()])) {
    const isBare = !/\.[^/]*$/.test(path) && !SHELL.test(path) && !CODE.test(path);
    const stats = isBare || CODE.test(path) || SHELL.test(path) ? tree.stat(path) : undefined;
    if (!stats?.isFile() || stats.size > MOST_BYTES) continue;
    const compute = async (): Promise<string> => {
      const text = decodeLoosely((await tree.read(path)) ?? new Uint8Array());
      const isShell = SHELL.test(path) || (isBare && /^#!.*(?:sh|make)\b/.test(text));
      return JSON.stringify(namesIn(isBare && !text.startsWith('#!') ? '' : text, isShell));
    };
    found.push(JSON.parse(await (tree.memo?.(path, 'variables', compute) ?? compute())));
  }
  const isPersons = (word: string): boolean =>
    Object.hasOwn(machine.env, word) && !(machine.env.npm_execpath && OF_RUNNERS.test(word));
  return found
    .flatMap(([asked, words]) => [...asked, ...words.filter(isPersons)])
    .filter((name) => !AMBIENT.test(name));
}
