import { type Digest, sha256 } from '../files/digest.ts';
import { isWithin } from '../files/paths.ts';
import { label, type Source } from '../files/source.ts';

export const STEPS = '.steno/steps';

/** An input or output, with what it held when the step ran. */
export interface Pin {
  path: string;
  /** Absent for a file. */
  kind?: 'folder' | 'glob';
  part?: string;
  /** Where an input that is a symlink, or lies behind one, really is. Another step may make that. */
  target?: string;
  /** Of the file, of the part's essence, or of the list in `files`. An old node has none. */
  sha256?: string;
  /** Of a text file with its CRLF line ends as LF, if it has any. */
  lf?: string;
  /** The whole file that held the part. While that is unchanged, nothing is parsed. */
  file?: Digest;
  /** The part as it read, to show how it changed where there is no git history. */
  text?: string;
  files?: Record<string, Digest>;
  /** The output folder was there before the step. If `shared`, it holds other files too, and only `files` are the step's. */
  folder?: 'kept' | 'shared' | undefined;
  /** Nobody declared it: a run was seen to read or write it. */
  traced?: true;
}

/** Something other than a file's content that a run was seen to depend on. */
export interface Look {
  /**
   * `absent` and `folder`: that nothing, or a folder, is there. `names`: what a folder holds. `modules`: what Python
   * could import from it. `packages`: entries of a lock file. `manifest`: a package.json, less the versions that it
   * asks for. `submodule`: one that it reads from. `unknown`: a file that steno could not open.
   */
  saw: 'absent' | 'folder' | 'names' | 'modules' | 'packages' | 'manifest' | 'submodule' | 'unknown';
  path: string;
  /** Of files and folders, or of packages. */
  names?: string[];
  /** The endings of the names that matter. Without it, all do. */
  like?: string[];
  /** The submodule's commit, unless its files differed from that. */
  commit?: string;
  /** Names that git ignores matter too. */
  ignored?: true;
  /** Of what matters in the file, and of the whole file. While the second is unchanged, nothing is parsed. */
  sha256?: string;
  file?: Digest;
}

/** The ways of finding inputs, weakest first. */
export const WAYS = ['declared', 'access-times', 'trace'] as const;
export type Seen = (typeof WAYS)[number];

/** What a program can be seen to use that no hash pins. */
export const BLIND_SPOTS = ['history', 'network', 'secrets', 'packages', 'outside'] as const;
export type BlindSpot = (typeof BLIND_SPOTS)[number];

/** How a step is run again. */
export interface Method {
  kind: 'builtin' | 'recipe' | 'run' | 'link' | 'agent';
  /** The command with its references resolved, as it would be typed in the project's top folder. */
  command: string;
  /** For `run`: the program, and the folder that it runs in. */
  argv?: string[];
  cwd?: string;
  /** For `run`: the globs after `-o`, and `--no-trace`. */
  globs?: string[];
  trace?: false;
  /** For a rule: the glob, for each match of which it stands for a step. */
  each?: string;
  /** The hash of the recipe that ran it. */
  recipe?: string;
}

/** What people decided, together with one run of it. */
export interface Step extends Method {
  id: string;
  raw: string;
  branch?: string;
  inputs: Pin[];
  outputs: [Pin, ...Pin[]];
  /** The file for which a rule stands for this step. */
  match?: string;
  looks?: Look[];
  /** The files among its outputs that are executable. Format 1 does not say. */
  executable?: string[];
  seen?: Seen;
  /** A stronger way saw an earlier run, and what it found is still held. */
  best?: Seen;
  blind?: BlindSpot[];
  /** Inputs that changed while the step ran, so that no hash tells what it read. */
  unsettled?: string[];
  /** Its outputs are a person's edit that `accept` pinned, so the next refresh keeps a copy. */
  accepted?: true;
  /** Learned while reading the record, and never written to it. */
  found?: {
    file?: string;
    /** What the step was first called, where it declares no output. */
    name?: string;
    /** The rule that it is a step of. Its own `file` is then only a name, beside which its runs lie. */
    rule?: { file: string; each: string; seal: string };
    /** Its rule no longer matches its file. */
    isGone?: true;
    /** The files of its runs. */
    runs?: string[];
    /** The step as each of its other runs saw it, which a merge leaves. */
    others?: Step[];
    /** Why its pins prove nothing: conflict markers, an edited command, no run, or no run that matches. */
    fault?: 'conflict' | 'recipe' | 'unrun' | 'merged';
    /** It is an old node with no hashes, which ran at this time. */
    legacy?: string;
  };
}

/** What names a step: its first output. */
export const nameOf = (step: Step): string => label(step.outputs[0]);

/**
 * Records lie side by side, with `/` escaped, so that a project's ignore rule for `build/` or `*.csv`
 * cannot hide one. Names are kept to what every file system takes.
 */
export function recordPath(name: string): string {
  const escaped = name.replace(/^\.|[%/\\:*?"<>|\p{Cc}]/gu, (char) => {
    return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
  const short = Buffer.byteLength(escaped) <= 150;
  return `${STEPS}/${short ? escaped : `${[...escaped].slice(-30).join('')}~${sha256(name).slice(0, 16)}`}.json`;
}

export const fileOf = (step: Step): string => step.found?.file ?? recordPath(nameOf(step));

export function digestOf({ sha256: whole, lf }: Pin): Digest | undefined {
  return (lf === undefined ? whole : `${whole}/${lf}`) as Digest | undefined;
}

export function sourceOf({ path: at, kind, part }: Pin): Source {
  return { path: at, kind: kind ?? 'file', ...(part !== undefined && { part }) };
}

/** Text under a link, or that an agent wrote, belongs to people. */
export const isPeoples = ({ kind }: Method): boolean => kind === 'link' || kind === 'agent';

export const idNumber = (id: string): number => (id.startsWith('n_') ? Number(id.slice(2)) || 0 : 0);
export const nodeId = (number: number): string => `n_${String(number).padStart(3, '0')}`;

export const declared = (pins: readonly Pin[]): Pin[] => pins.filter((pin) => !pin.traced);

/** The record cannot tell what the step last wrote, so no difference from it is known to be a person's edit. */
export const isUnsure = ({ found }: Step): boolean =>
  found?.others !== undefined || (found?.fault !== undefined && found.fault !== 'recipe');

/** Whether an input is a file that the step changes in place, which its output's pin then covers. */
export const isInPlace = (outputs: readonly Omit<Pin, 'kind'>[], input: Pick<Pin, 'path'>): boolean =>
  outputs.some(({ path, part }) => part === undefined && isWithin(path, input.path));

export const isNodeId = (text: string): boolean => /^n_\d+$/.test(text);

/** What a step's lock is called. Unlike its first output, it stays the same from run to run. */
export const lockName = (step: Step): string => (step.found?.rule ? fileOf(step) : (step.found?.name ?? nameOf(step)));

/** What a step's next record keeps of where this one lies. */
export const namesOf = (step: Step): NonNullable<Step['found']> => ({
  file: fileOf(step),
  ...(step.found?.name !== undefined && { name: step.found.name }),
  ...(step.found?.rule && { rule: step.found.rule }),
});

/** Stands for the output of a rule's step that has never run, where nothing tells what that will be. */
export const placeholderFor = (match: string): string => `(from ${match})`;
