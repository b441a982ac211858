export { allFresh } from './all-fresh.ts';
export { type Folded, foldReports } from './fold.ts';
export { inputsNamed, outputNamed } from './named-files.ts';
export { quoteParts } from './quote-parts.ts';
export { reasonText } from './reason-text.ts';
export { refreshProject } from './refresh.ts';
export { declaredJob } from './run.ts';
export { launcherOf, type Scope } from './scope.ts';
export { shards } from './shards.ts';
export { type Compared, type Comparison, compareWith } from './since-base.ts';
export {
  counted,
  diffLines,
  isOnlyEdited,
  nothingStale,
  reasonLines,
  remedies,
  staleText,
  stepLine,
} from './stale-text.ts';
export { reportOf, showPartChanges } from './verdicts.ts';
export { verifyProject } from './verify.ts';
export { isWrong, mismatchText, remakeArguments, type Verified, verifyText } from './verify-text.ts';
