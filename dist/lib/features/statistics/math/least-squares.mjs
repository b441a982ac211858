import { addScaled, dot } from "../../tables/math/moments.mjs";

// src/features/statistics/math/least-squares.ts
/** Removes from `values` what the vectors span, and returns its coordinates. Twice over, as once loses digits. */
function project(vectors, values) {
	const coordinates = vectors.map(() => 0);
	for (let pass = 0; pass < 2; pass++) for (const [at, vector] of vectors.entries()) {
		const along = dot(vector, values);
		addScaled(values, vector, -along);
		coordinates[at] = (coordinates[at] ?? 0) + along;
	}
	return coordinates;
}
/**
* Gram-Schmidt in the given order. Like R, it passes over a column that the earlier ones already span, which the
* QR of a matrix library does not, and sequential sums of squares need that order kept.
*/
function orthogonalize(columns) {
	const basis = {
		vectors: [],
		kept: []
	};
	for (const [column, values] of columns.entries()) {
		const rest = values.slice();
		const coordinates = project(basis.vectors, rest);
		const length = Math.sqrt(dot(rest, rest));
		if (length <= 1e-7 * Math.sqrt(dot(values, values))) continue;
		basis.vectors.push(rest.map((value) => value / length));
		basis.kept.push({
			column,
			coordinates: [...coordinates, length]
		});
	}
	return basis;
}
/** The multiples of the kept columns that add up to these coordinates. */
function solve({ kept }, coordinates) {
	const result = [...coordinates];
	for (let at = kept.length - 1; at >= 0; at--) {
		const own = kept[at]?.coordinates ?? [];
		const value = (result[at] ?? 0) / (own[at] ?? 1);
		result[at] = value;
		for (let above = 0; above < at; above++) result[above] = (result[above] ?? 0) - value * (own[above] ?? 0);
	}
	return result;
}
/** The variance of each coefficient, for a residual variance of one. */
function unitVariances(basis) {
	const variances = new Float64Array(basis.kept.length);
	for (const index of variances.keys()) {
		const column = solve(basis, Array.from(variances, (_, at) => Number(at === index)));
		for (const [at, value] of column.entries()) variances[at] = (variances[at] ?? 0) + value * value;
	}
	return variances;
}

export { orthogonalize, project, solve, unitVariances };
