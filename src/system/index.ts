// Errors, paths, files, locks and programs: what every layer needs, and none of it knows of steps.
export { openBin } from './bin.ts';
export { hasGrownFrom, isCopy } from './compare.ts';
export {
  type Digest,
  digestBytes,
  digester,
  digestFile,
  exact,
  isLfsPointer,
  isSame,
  joined,
  mayBeLfsPointer,
  notFetched,
  sha256,
  withLf,
} from './digest.ts';
export {
  block,
  type Content,
  copy,
  discard,
  filesBeneath,
  flush,
  headOf,
  ifPresent,
  ifReadable,
  isHardLinked,
  lstat,
  MAX_STATE_BYTES,
  makeFolder,
  markOf,
  move,
  namesOnDisk,
  overwrite,
  pause,
  placeAtomically,
  placeFile,
  privateFolder,
  quietly,
  readState,
  removeEmptyFolders,
  scratchName,
  stampOf,
  writeAtomic,
  writeDurably,
  writeWhole,
} from './disk.ts';
export { decodeLoosely, decodeText } from './encoding.ts';
export {
  debugStack,
  errorCode,
  explain,
  interrupted,
  messageOf,
  notUnderstood,
  oneLine,
  StenoError,
} from './errors.ts';
export type { Event } from './events.ts';
export {
  append,
  canonical,
  conflictSides,
  groupBy,
  inAscii,
  once,
  own,
  parseShaped,
  shaped,
  toJson,
  withoutBom,
} from './json.ts';
export { acquire, breakIfAbandoned, exclusively, isHeldByAnother, journalName, type Lock } from './lock.ts';
export { closeLogs, type Logs, noLogs } from './output-log.ts';
export { isAlive, isAncestor, type Owner, processNamed } from './owner.ts';
export {
  anyChildOf,
  between,
  checkWritable,
  childOf,
  type Env,
  endingOf,
  isPlainPath,
  isSafePath,
  isStatePath,
  isWithin,
  isWithinAny,
  leadsToData,
  linkTarget,
  locate,
  nearest,
  OUTSIDE,
  outside,
  type Place,
  parentOf,
  projectPath,
  type Site,
  spelledAsOnDisk,
  withSlashes,
} from './paths.ts';
export { type Exit, runProgram, type SpawnOptions, type Streams, signalGroup } from './spawn.ts';
export { settlingMs, statCache } from './stat-cache.ts';
export { VERSION } from './version.ts';
export { walk } from './walk.ts';
export { awaitFiles, latencyMs } from './workers.ts';
