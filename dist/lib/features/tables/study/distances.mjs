import { StenoError, quote, some } from "../../../start.mjs";
import { sum } from "../math/moments.mjs";
import { needCounts, pickValues, rowNames, rowTotals } from "../model/columns.mjs";
import { checkLimit } from "../model/limits.mjs";
import { countsOf, featuresOf, refuseUnused } from "./study.mjs";

// src/features/tables/math/cluster.ts
/**
* Agglomerative clustering that breaks ties and orders leaves as R's `hclust` does, which the libraries do not.
* `ward` is its `ward.D2`. The distances are overwritten.
*/
function agglomerate(distances, linkage) {
	const n = distances.length;
	if (linkage === "ward") for (const row of distances) row.set(row.map((value) => value * value));
	const sizes = new Float64Array(n).fill(1);
	const nodes = Int32Array.from({ length: n }, (_, at) => at);
	const nearest = new Int32Array(n);
	const gaps = new Float64Array(n);
	const findNearest = (from) => {
		const row = distances[from];
		gaps[from] = Number.POSITIVE_INFINITY;
		for (let to = from + 1; to < n; to++) {
			if (!sizes[to] || (row[to] ?? 0) >= (gaps[from] ?? 0)) continue;
			gaps[from] = row[to] ?? 0;
			nearest[from] = to;
		}
	};
	for (let at = 0; at < n; at++) findNearest(at);
	const merges = [];
	while (merges.length < n - 1) {
		let i = 0;
		for (let at = 1; at < n; at++) if (sizes[at] && (gaps[at] ?? 0) < (gaps[i] ?? 0)) i = at;
		const j = nearest[i] ?? 0;
		const [gap = 0, sizeI = 0, sizeJ = 0, a = 0, b = 0] = [
			gaps[i],
			sizes[i],
			sizes[j],
			nodes[i],
			nodes[j]
		];
		merges.push({
			left: Math.min(a, b),
			right: Math.max(a, b),
			height: linkage === "ward" ? Math.sqrt(gap) : gap
		});
		[sizes[i], sizes[j], nodes[i]] = [
			sizeI + sizeJ,
			0,
			n + merges.length - 1
		];
		const [rowI, rowJ] = [distances[i], distances[j]];
		for (let k = 0; k < n; k++) {
			const [size = 0, toI = 0, toJ = 0] = [
				sizes[k],
				rowI[k],
				rowJ[k]
			];
			if (!size || k === i) continue;
			let merged = linkage === "single" ? Math.min(toI, toJ) : Math.max(toI, toJ);
			if (linkage === "average") merged = (sizeI * toI + sizeJ * toJ) / (sizeI + sizeJ);
			if (linkage === "ward") merged = ((sizeI + size) * toI + (sizeJ + size) * toJ - size * gap) / (sizeI + sizeJ + size);
			rowI[k] = merged;
			distances[k][i] = merged;
			if (k < i && merged < (gaps[k] ?? 0)) [gaps[k], nearest[k]] = [merged, i];
		}
		for (let k = 0; k < n; k++) if (sizes[k] && (k === i || nearest[k] === i || nearest[k] === j)) findNearest(k);
	}
	return merges;
}
function leafOrder(merges) {
	const n = merges.length + 1;
	const order = [];
	const waiting = [2 * n - 2];
	for (let node = waiting.pop(); node !== void 0; node = waiting.pop()) {
		const merge = merges[node - n];
		if (merge) waiting.push(merge.right, merge.left);
		else order.push(node);
	}
	return order;
}
/** Each leaf's cluster, numbered from 1 in order of first appearance. */
function cutTree(merges, clusters) {
	const n = merges.length + 1;
	const tops = Array.from({ length: 2 * n - 1 }, (_, node) => node);
	for (let at = n - clusters - 1; at >= 0; at--) {
		const { left, right } = merges[at];
		tops[left] = tops[right] = tops[n + at] ?? 0;
	}
	const numbers = new Map([...new Set(tops.slice(0, n))].map((top, at) => [top, at + 1]));
	return tops.slice(0, n).map((top) => numbers.get(top) ?? 0);
}

// src/features/tables/math/distance.ts
/** Rows from columns, or columns from rows. */
function transposed(vectors) {
	const result = Array.from(vectors[0] ?? [], () => new Float64Array(vectors.length));
	for (const [from, vector] of vectors.entries()) for (let to = 0; to < result.length; to++) result[to][from] = vector[to] ?? 0;
	return result;
}
function manhattan(a, b) {
	let total = 0;
	for (let at = 0; at < a.length; at++) total += Math.abs((a[at] ?? 0) - (b[at] ?? 0));
	return total;
}
function euclidean(a, b) {
	let total = 0;
	for (let at = 0; at < a.length; at++) {
		const gap = (a[at] ?? 0) - (b[at] ?? 0);
		total += gap * gap;
	}
	return Math.sqrt(total);
}
/** The distance between every two rows. As in vegan, `jaccard` weighs by abundance. */
function distanceMatrix(samples, metric) {
	const rows = metric === "jaccard-binary" ? samples.map((row) => row.map(Math.sign)) : samples;
	const totals = rows.map(sum);
	const matrix = rows.map(() => new Float64Array(rows.length));
	for (const [i, a] of rows.entries()) for (let j = 0; j < i; j++) {
		const b = rows[j];
		let distance = metric === "euclidean" ? euclidean(a, b) : manhattan(a, b) / ((totals[i] ?? 0) + (totals[j] ?? 0));
		if (metric.startsWith("jaccard")) distance = 2 * distance / (1 + distance);
		matrix[i][j] = distance;
		matrix[j][i] = distance;
	}
	return matrix;
}
/** Gower's centring: the inner products of points that lie at these distances. */
function innerProducts(distances) {
	const halves = distances.map((row) => row.map((distance) => -distance * distance / 2));
	const means = Float64Array.from(halves, (row) => sum(row) / row.length);
	const grand = sum(means) / means.length;
	for (const [i, row] of halves.entries()) for (let j = 0; j < row.length; j++) row[j] = (row[j] ?? 0) - ((means[i] ?? 0) + (means[j] ?? 0)) + grand;
	return halves;
}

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
		throw new StenoError("Missing value", `${where} has no number, and a distance needs all.`, `Leave out the column, or lose those samples: ch:@${quote(table.name)} +filter-nulls:${quote(gappy.name)}`);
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
/** The columns that a distance is taken over. All but the Euclidean one take them for counts. */
const comparedBy = (metric, study, ...apart) => (metric === "euclidean" ? featuresOf : countsOf)(study, ...apart);
/** The distances between these rows of a study, or between all of them, and what they are called. */
function distancesOf(study, apart, table = study.table, rows) {
	const given = givenDistances(study);
	if (given) {
		refuseUnused(study.options, ["distance", "col"], "does nothing for a table of distances");
		checkLimit(table.name, table.rows, MAX_SAMPLES, "samples", "Choose fewer with .subset:");
		return [rows ? rows.map((row) => pickValues(given[row], rows)) : given, "the given"];
	}
	const metric = metricOf(study.options, "bray-curtis");
	return [sampleDistances(table, comparedBy(metric, {
		...study,
		table
	}, ...apart), metric), metric];
}

export { MAX_SAMPLES, agglomerate, clusterRows, comparedBy, cutTree, distanceMatrix, distancesOf, givenDistances, innerProducts, leafOrder, linkageOf, metricOf, sampleDistances };
