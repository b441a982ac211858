// What features and doors use of the shorthand.
export { type Caller, callerOf } from './caller.ts';
export { chooseExecutor } from './choose-executor.ts';
export { type Config, recipeHashes } from './config.ts';
export {
  type Context,
  type Executor,
  type Feature,
  findCommand,
  type NamedCommand,
  type Origin,
  type Request,
} from './context.ts';
export { dependencyReport, dependencyWords } from './dependencies-text.ts';
export {
  type Branch,
  commitNodes,
  GRAPH,
  type GraphFile,
  HISTORY_VERSION,
  identityOf,
  isSameSession,
  MAIN,
  type Node,
  newSession,
  nextNumber,
  renumber,
  SESSION,
  type Undone,
} from './history/history.ts';
export { isNode, newGraph, parseGraph } from './history/history-format.ts';
export { hasOldNodes, legacySteps } from './history/old-nodes.ts';
export { byId, isRange, pickNode, pickRange } from './history/pick-node.ts';
export { foldRules } from './history/rule-nodes.ts';
export {
  branchNames,
  commitNode,
  committedNode,
  currentNode,
  filesOfNode,
  gapAtEnd,
  isDone,
  lineage,
  nodeNotFound,
  nodeOfStep,
  RECORDED,
  type Timeline,
  timelineOf,
} from './history/timeline.ts';
export {
  type Command,
  MODES,
  type Mode,
  type Modifier,
  type Precision,
  parseCommand,
  printCommand,
  printModifier,
} from './language/grammar.ts';
export { COMMON, checkValues, isCommon, type ModifierSpec, spell, titleOf } from './language/modifiers.ts';
export { ANY, type Call, type CommandSpec, DRY, GROUPS, LAUNCHER, parseCall, usageOf } from './language/options.ts';
export { fillRule, programOfRule, redirectsOf } from './language/rule-commands.ts';
export { VERBS } from './language/verbs.ts';
export {
  bare,
  hasShellSyntax,
  isBare,
  joinWords,
  literal,
  quote,
  quoteArgument,
  splitArguments,
  splitLine,
  type Word,
} from './language/words.ts';
export { withOneTask } from './launcher.ts';
export { type Chain, combine, Failed, failure, type Outcome, outcomeOf, type Ran, stops } from './outcome.ts';
export { type How, type Job, NeedsAgent, type Plan, type Typed } from './plan.ts';
export { programJob } from './program-plan.ts';
export { findProject, openProject } from './project.ts';
export { logNode } from './record-job.ts';
export { fileNotFound, findSource, globNamed, knownTimeline, resolveAll } from './references.ts';
export { rootPattern } from './root-pattern.ts';
export { runCommand, runJob } from './run-job.ts';
export { selfCommand } from './self.ts';
export { jobOf, planner } from './step-job.ts';
