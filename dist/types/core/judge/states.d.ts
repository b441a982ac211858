export type State = 'fresh' | 'stale' | 'downstream' | 'missing' | 'edited' | 'unverified';
/** What each kind of reason makes of a step. Where there are several, the first here decides. */
declare const STATES: {
    readonly running: 'stale';
    readonly conflict: 'stale';
    readonly merged: 'stale';
    readonly unrun: 'stale';
    readonly missing: 'missing';
    readonly edited: 'edited';
    readonly modified: 'stale';
    readonly added: 'stale';
    readonly removed: 'stale';
    readonly renamed: 'stale';
    readonly recipe: 'stale';
    readonly machine: 'stale';
    readonly upstream: 'downstream';
    readonly absent: 'unverified';
    readonly unhashed: 'unverified';
    readonly unreachable: 'unverified';
    readonly newer: 'unverified';
};
export interface Reason {
    path: string;
    change: keyof typeof STATES;
    /** The new name of a renamed input, or the likely one of a part that is gone. */
    to?: string;
    /** What kind of thing changed on this machine. `path` is then its name. */
    of?: string;
    /** The id of the upstream step. */
    step?: string;
    /** How a part changed, as lines that start with a space, `-` or `+`. */
    diff?: string;
}
/** A fact, as `--json` gives it. `saw` is its kind. */
export interface FactReport {
    saw: string;
    path: string;
    /** The endings that matter in a folder. */
    like?: string[];
    /** The endings that do not. */
    unlike?: string[];
    /** Folders beneath it count too. */
    deep?: true;
    /** How many files a fold covers. */
    count?: number;
    packages?: string[];
}
/** A step and its state, as `--json` gives it. */
export interface StepReport {
    id: string;
    raw: string;
    /** `legacy` is an old node with no hashes. */
    kind: 'builtin' | 'recipe' | 'run' | 'link' | 'agent' | 'legacy';
    inputs: string[];
    outputs: string[];
    state: State;
    reasons: Reason[];
    /** For a step of a rule: the rule's glob, and the file that it matched. */
    each?: string;
    match?: string;
    /** How its inputs were found. */
    seen?: 'trace' | 'access-times' | 'declared';
    /** What else it was seen to depend on: that a path is absent, the names in a folder, entries of a lock file. */
    looks?: FactReport[];
    /** What it was seen to use that no hash pins. */
    blind?: ('history' | 'network' | 'secrets' | 'packages' | 'outside' | 'server' | 'cache')[];
    /** The versions of the known tools, and of the packages of Python and R, that made it. */
    tools?: {
        name: string;
        version: string;
    }[];
    /** Files that it reads, and that do not count since they are made from its own output. */
    leftOut?: string[];
    /** Its files were declared right as they stood, and its command has not run since. */
    accepted?: true;
    since?: 'new' | 'inherited';
}
export declare const needsWork: (state: State) => boolean;
export declare const CHANGES: Reason['change'][];
export declare function stateOf(reasons: readonly Reason[]): State;
export {};
