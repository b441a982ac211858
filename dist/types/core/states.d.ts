export type State = 'fresh' | 'stale' | 'downstream' | 'missing' | 'edited' | 'unverified';
/** What each kind of reason makes of a step. Where there are several, the first here decides. */
declare const STATES: {
    readonly conflict: 'stale';
    readonly missing: 'missing';
    readonly edited: 'edited';
    readonly modified: 'stale';
    readonly added: 'stale';
    readonly removed: 'stale';
    readonly renamed: 'stale';
    readonly recipe: 'stale';
    readonly upstream: 'downstream';
    readonly absent: 'unverified';
    readonly unhashed: 'unverified';
};
export interface Reason {
    path: string;
    change: keyof typeof STATES;
    /** The new name of a renamed input, or the likely one of a part that is gone. */
    to?: string;
    /** The id of the upstream step. */
    step?: string;
    /** How a part changed, as lines that start with a space, `-` or `+`. */
    diff?: string;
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
    since?: 'new' | 'inherited';
}
export declare const needsWork: (state: State) => boolean;
export declare function stateOf(reasons: readonly Reason[]): State;
export {};
