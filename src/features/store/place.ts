import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { StepReport } from '../../core/index.ts';
import { dataListOf } from '../../plugins/data-folders.ts';
import type { Context } from '../../shorthand/index.ts';
import { decodeText, type Env, ifPresent } from '../../system/index.ts';

/** It lies with the user's other settings and never in a project, so no pull request can say where files go. */
export const placeFileOf = (env: Env): string => join(dirname(dataListOf(env)), 'store');

/** The folder or rclone remote that the user has named as their store. */
export const namedPlace = (env: Env): string | undefined =>
  env.STENO_STORE || ifPresent(() => decodeText(readFileSync(placeFileOf(env)), placeFileOf(env)))?.trim() || undefined;

/** Advice for steps whose ignored files are absent or of another commit. The store itself is not asked. */
export function pullHint({ env, hint, project }: Context, steps: readonly StepReport[]): string[] {
  const mayMend = steps.some(({ reasons }) =>
    reasons.some(({ change, path }) => change === 'absent' || (change === 'edited' && project.tree.ignored(path))),
  );
  return mayMend && namedPlace(env) ? [`The store may have the ignored files that are on record: ${hint('pull')}`] : [];
}
