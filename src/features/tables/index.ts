export { type Inputs, resolveInputs } from './behind.ts';
export {
  cellInMessage,
  findColumn,
  measurements,
  needColumn,
  needColumns,
  needCounts,
  needNumbers,
  rowTotals,
} from './columns.ts';
export { diffTables, type TableDiff } from './diff.ts';
export {
  findGrouping,
  type Group,
  type Grouping,
  groupCandidates,
  groupsOf,
  needGrouping,
  valuesIn,
} from './groups.ts';
export { isWhole } from './ids.ts';
export { checkLimit } from './limits.ts';
export { loadTables } from './load.ts';
export { agglomerate, leafOrder, type Merge } from './math/cluster.ts';
export { distanceMatrix, innerProducts, transposed } from './math/distance.ts';
export { exp, ln } from './math/logarithm.ts';
export {
  addScaled,
  adjust,
  centred,
  concatenate,
  countBelow,
  dot,
  extent,
  mean,
  present,
  quantile,
  rank,
  squaresAbout,
  sum,
  tiesIn,
  variance,
} from './math/moments.ts';
export { eachOrder, seeded, shuffled } from './math/random.ts';
export {
  CHOOSING,
  CLUSTERING,
  COLOR,
  COLUMNS,
  DISTANCES,
  FIGURE,
  GROUPS,
  HEATMAP,
  LEAVE_OUT,
  type Modifiers,
  READING,
  SEED,
  TABLE_FORMAT,
} from './modifiers.ts';
export { baseName, isFigureName, readsTables, stem } from './names.ts';
export { brief, rounded } from './number.ts';
export { listOf, numberOption, type Options, optionsOf, refuseUnused, seedOption, unknownMethod } from './options.ts';
export { isTableName, readTable } from './read.ts';
export { isResultTable, resultColumn } from './result-columns.ts';
export {
  clusterRows,
  distancesOf,
  givenDistances,
  linkageOf,
  MAX_SAMPLES,
  metricOf,
  sampleDistances,
} from './samples.ts';
export { columnOf, completeRows, featuresOf, loadStudy, type Study } from './study.ts';
export {
  type Column,
  idColumn,
  isMissing,
  labelAt,
  type NumericColumn,
  newTable,
  numberColumn,
  pickCells,
  pickRows,
  pickValues,
  rowNames,
  rowsByLabel,
  rowsWhere,
  sortLabels,
  type Table,
  textColumn,
} from './table.ts';
export { jsonRow, type Row, tableBytes, tableOf, tableOutput } from './write.ts';

export const loadTableReport = (): Promise<typeof import('./report.ts')> => import('./report.ts');

export const loadTableReader = (): Promise<typeof import('./read.ts')> => import('./read.ts');
