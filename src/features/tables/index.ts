export { diffTables, type TableDiff } from './describing/diff.ts';
export { readTable } from './files/read.ts';
export { jsonRow, noteLostTypes, type Row, tableBytes, tableOf, tableOutput } from './files/write.ts';
export { agglomerate, leafOrder, type Merge } from './math/cluster.ts';
export { distanceMatrix, innerProducts } from './math/distance.ts';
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
  cellInMessage,
  findColumn,
  measurements,
  needColumn,
  needColumns,
  needCounts,
  needNumbers,
  rowTotals,
} from './model/columns.ts';
export { datesOf } from './model/date-columns.ts';
export { DAY } from './model/dates.ts';
export { isWhole } from './model/ids.ts';
export { checkLimit } from './model/limits.ts';
export { brief, rounded } from './model/number.ts';
export {
  listOf,
  numberOption,
  type Options,
  optionsOf,
  refuseUnused,
  seedOption,
  unknownMethod,
} from './model/options.ts';
export { sortLabels } from './model/order.ts';
export { isResultTable, resultColumn } from './model/result-columns.ts';
export type { Sheet } from './model/sheet.ts';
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
  type Table,
  textColumn,
} from './model/table.ts';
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
  ORDER,
  READING,
  SEED,
  TABLE_FORMAT,
} from './modifiers.ts';
export { baseName, isFigureName, isTableName, readsTables, stem } from './names.ts';
export { type Inputs, resolveInputs } from './study/behind.ts';
export {
  clusterRows,
  comparedBy,
  distancesOf,
  givenDistances,
  linkageOf,
  MAX_SAMPLES,
  metricOf,
  sampleDistances,
} from './study/distances.ts';
export {
  findGrouping,
  type Group,
  type Grouping,
  groupCandidates,
  groupsOf,
  needGrouping,
  valuesIn,
} from './study/groups.ts';
export { loadTables, saying } from './study/load.ts';
export { columnOf, completeRows, countsOf, featuresOf, loadStudy, type Study } from './study/study.ts';

export const loadTableReport = (): Promise<typeof import('./describing/report.ts')> => import('./describing/report.ts');

export const loadTableReader = (): Promise<typeof import('./files/read.ts')> => import('./files/read.ts');
