export { inputsNamed, outputNamed } from './named-files.ts';
export { reasonText } from './reason-text.ts';
export { refreshProject } from './refresh.ts';
export { launcherOf } from './scope.ts';
export { type Compared, type Comparison, compareWith } from './since-base.ts';
export { counted, diffLines, reasonLines, remedies, staleText, stepLine } from './stale-text.ts';
export { reportOf, showPartChanges } from './verdicts.ts';
