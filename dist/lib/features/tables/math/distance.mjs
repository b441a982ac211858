import { sum } from "./moments.mjs";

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

export { distanceMatrix, innerProducts, transposed };
