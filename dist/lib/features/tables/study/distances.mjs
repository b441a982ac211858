import { StenoError, quote, some } from "../../../start.mjs";
import { agglomerate } from "../math/cluster.mjs";
import { distanceMatrix, transposed } from "../math/distance.mjs";
import { needCounts, rowTotals } from "../model/columns.mjs";
import { checkLimit } from "../model/limits.mjs";
import { refuseUnused } from "../model/options.mjs";
import { pickValues, rowNames } from "../model/table.mjs";
import { featuresOf } from "./study.mjs";

// src/features/tables/study/distances.ts
/** The distances between them are held in memory, 200 MB at this size. */
const MAX_SAMPLES = 5e3;
function metricOf(options, usual) {
	const typed = options.value("distance") ?? usual;
	return typed === "bray" ? "bray-curtis" : typed;
}
const linkageOf = (options) => options.value("linkage") ?? "complete";
function sampleDistances(table, columns, metric) {
	checkLimit(table.name, table.rows, MAX_SAMPLES, "samples to compare in pairs", "Filter or group the rows first.");
	const gappy = columns.find(({ values }) => values.includes(NaN));
	if (gappy) {
		const where = `${table.name}, ${table.place(gappy.values.findIndex(Number.isNaN))}: column ${gappy.name}`;
		throw new StenoError("Missing value", `${where} has no number, and a distance needs all.`, `Drop such rows first: ch:@${quote(table.name)} +filter-nulls`);
	}
	if (metric !== "euclidean") {
		needCounts(table, columns, `${metric} (unlike .distance:euclidean)`);
		const totals = rowTotals(columns, table.rows);
		const empty = rowNames(table).filter((_, row) => totals[row] === 0);
		if (empty.length > 0) throw new StenoError("Empty sample", `${metric} has no meaning for ${some(empty)}, where all counts are zero.`, `Drop such rows first: ch:@${quote(table.name)} +filter`);
	}
	return distanceMatrix(transposed(columns.map(({ values }) => values)), metric);
}
function clusterRows(table, columns, options) {
	if (table.rows < 2) throw new StenoError("Too few rows", "clustering needs two rows.", "Check the filter before it.");
	return agglomerate(sampleDistances(table, columns, metricOf(options, "euclidean")), linkageOf(options));
}
/** The table itself, when it is a matrix of distances such as `stat:beta` writes. */
function givenDistances({ table, own }) {
	const byName = new Map(table.columns.slice(0, own).map((column) => [column.name, column.values]));
	if (table.rows < 2 || table.rows > own) return void 0;
	const matrix = rowNames(table).map((name) => byName.get(name));
	const isDistances = (row, i) => row?.[i] === 0 && row.every((value, j) => value >= 0 && Math.abs(value - (matrix[j]?.[i] ?? NaN)) <= value * 1e-9);
	return matrix.every(isDistances) ? matrix : void 0;
}
/** The distances between these rows of a study, or between all of them, and what they are called. */
function distancesOf(study, apart, table = study.table, rows) {
	const given = givenDistances(study);
	if (given) {
		refuseUnused(study.options, ["distance", "col"], "does nothing for a table of distances");
		checkLimit(table.name, table.rows, MAX_SAMPLES, "samples", "Choose fewer with .subset:");
		return [rows ? rows.map((row) => pickValues(given[row], rows)) : given, "the given"];
	}
	const metric = metricOf(study.options, "bray-curtis");
	return [sampleDistances(table, featuresOf({
		...study,
		table
	}, ...apart), metric), metric];
}

export { MAX_SAMPLES, clusterRows, distancesOf, givenDistances, linkageOf, metricOf, sampleDistances };
