// The engine's only door. `npm run lint` refuses any other import of core/ from outside it.
export { claim, replacedBy } from './execute/claims.ts';
export { absentInputs, checkCheckedOut, checkInputs, decide } from './execute/decide.ts';
export {
  type Engine,
  finish,
  type Host,
  openEngine,
  type Plugins,
  type Rewritten,
  recoverIfNeeded,
} from './execute/engine.ts';
export { type Attempt, execute } from './execute/execute.ts';
export type { Action, Done, Execution, Work } from './execute/job.ts';
export { disown, mayBeLitter } from './execute/litter.ts';
export { checkOverwrite, isForeignFile } from './execute/overwrite.ts';
export { refresh } from './execute/refresh.ts';
export { isForced, type Settings, type StepResult, takeAway } from './execute/remake.ts';
export { shorten } from './execute/shorten.ts';
export { buildGraph, type Graph, leftOutText, reach } from './graph/graph.ts';
export { templateOf } from './graph/matches.ts';
export {
  type Evidence,
  type FactKind,
  type FactKinds,
  type Folding,
  gone,
  graphOf,
  type NamesIn,
  type Observation,
  type Retaking,
  retakeAll,
  sortFacts,
} from './judge/fact-kind.ts';
export { executableIn, judge, ownReasons, type Verdict } from './judge/judge.ts';
export type { MachineFact, MachineKind } from './judge/machine-kind.ts';
export {
  CHANGES,
  type FactReport,
  needsWork,
  type Reason,
  type State,
  type StepReport,
  stateOf,
} from './judge/states.ts';
export { digestOfSet, filesOfFold, fitsFold, foldPin, linesOf, MOST_LISTED, recall } from './records/fold.ts';
export {
  compareMembers,
  type Difference,
  differences,
  filesNamed,
  isSamePin,
  isUntouched,
  membersOf,
  movedSource,
  pinInput,
  pinOf,
} from './records/pin.ts';
export { type Records, recordsIn, withRuns } from './records/records.ts';
export { parseRule, pathFor, printRule, type Rule, type RuleDialect, ruleFile, stepsOfRule } from './records/rule.ts';
export {
  type Fact,
  type FilePin,
  type Fold,
  filePin,
  filesIn,
  isFold,
  isPin,
  isTraced,
  type Members,
  otherVersions,
  otherVersionsText,
  type Pin,
  pathsIn,
  type Run,
  type SetPin,
  type Tool,
  UNWATCHED,
  unfolded,
} from './records/run.ts';
export { fill, type Match, type Row, type Slots, slotsFor, slotsIn } from './records/slots.ts';
export {
  describeStep,
  factsOf,
  filesOfRecord,
  idNumber,
  isDropped,
  isHandWritten,
  isInPlace,
  isNodeId,
  knowsOutputs,
  lockName,
  type Method,
  methodOf,
  nameOf,
  nodeId,
  outputNames,
  type Recorded,
  recorded,
  recordPath,
  runOf,
  runsOf,
  STEPS,
  type Step,
  stepWith,
} from './records/step.ts';
export { parseStep, printStep } from './records/step-file.ts';
export { shapes } from './records/stored.ts';
export { freeRecordPath, writeStep } from './records/write-step.ts';
export type { Versions } from './store/keeper.ts';
export { takeSnapshot } from './store/snapshot.ts';
export { transact } from './store/transact.ts';
export { begin, type Transaction } from './store/transaction.ts';
export { type Cache, emptyTrace, type Listing, type Toolchains, type Trace } from './trace/trace.ts';
export { diskTime, type Observe, type Observer, type Subject, type Tracer } from './trace/tracer.ts';
export { asGlob, type Move, moved, movedGlob } from './tree/move.ts';
export { file, label, type Part, type PartReader, type Source, sourceOf, uniqueSources } from './tree/source.ts';
export {
  CONFIG,
  canReach,
  filesOf,
  isGlob,
  type Litter,
  MAX_GLOB_STARS,
  matchesAny,
  patternOf,
  type Submodule,
  skipsLitter,
  type Tree,
  type View,
} from './tree/tree.ts';
export type { Checkout, WorkingTree } from './tree/working-tree.ts';
