import { spawnSync } from 'node:child_process';

/** What git printed, or undefined if it failed or is not installed. */
export function git(cwd: string, args: readonly string[]): string | undefined {
  const { status, stdout } = spawnSync('git', ['-c', 'core.quotePath=false', ...args], {
    cwd,
    env: { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_LITERAL_PATHSPECS: '1' },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    maxBuffer: 1 << 30,
  });
  return status === 0 ? stdout : undefined;
}

/** The entries of output that git ended each with NUL. */
export const entriesOf = (output: string | undefined): string[] => output?.split('\0').filter(Boolean) ?? [];

/** The commit that a name stands for, if the repository has it. */
export const commitId = (root: string, ref: string): string | undefined =>
  git(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`])?.trim();
