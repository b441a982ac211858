var __defProp = Object.defineProperty;
var __exportAll = (all, flags) => {
	let target = Object.setPrototypeOf({}, null);
	for (var name in all) {
		__defProp(target, name, {
			get: all[name],
			enumerable: true
		});
	}
	if (!(flags & 1)) {
		__defProp(target, Symbol.toStringTag, { value: "Module" });
	}
	return flags & 2 ? target : Object.preventExtensions(target);
};
import { StenoError, baseName, quote, some } from "../../start.mjs";
import { EigenvalueDecomposition, Matrix } from "../../../vendor/ml-matrix.mjs";
import { addScaled, centred, dot, extent, mean } from "../tables/math/moments.mjs";
import { MAX_SAMPLES, comparedBy, distancesOf, givenDistances, innerProducts, metricOf } from "../tables/study/distances.mjs";
import { seeded } from "../tables/math/random.mjs";
import { project } from "../statistics/math/least-squares.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { columnOf, completeRows, featuresOf } from "../tables/study/study.mjs";
import { rounded } from "../tables/model/number.mjs";
import { rowNames } from "../tables/model/columns.mjs";
import { colourColumn } from "./colouring.mjs";
import { MAX_MARKS, studyPlan } from "./figure.mjs";
import { pointsSpec } from "./points.mjs";
import { dressing } from "./scatter.mjs";

// src/features/statistics/math/ordination.ts
/** Up to this size a matrix is decomposed whole. The work grows with the cube. */
const WHOLE = 150;
/** How many features are centred and turned at a time. They fit in a processor's cache, and the table is not copied. */
const BLOCK = 256;
const square = (size) => Array.from({ length: size }, () => new Float64Array(size));
/** Adds every inner product, four at a time: the library's product is several times slower on 20,000 features. */
function addGram(matrix, vectors) {
	const n = vectors.length;
	const at = (index) => vectors[Math.min(index, n - 1)];
	const get = (i, j) => i < n && j < n ? matrix[i]?.[j] ?? 0 : 0;
	const put = (i, j, value) => {
		if (i >= n || j >= n) return;
		matrix[i][j] = value;
		matrix[j][i] = value;
	};
	const block = (i, j) => {
		const [a, b, c, d] = [
			at(i),
			at(i + 1),
			at(j),
			at(j + 1)
		];
		let ac = get(i, j);
		let ad = get(i, j + 1);
		let bc = get(i + 1, j);
		let bd = get(i + 1, j + 1);
		for (let k = 0; k < a.length; k++) {
			const ak = a[k] ?? 0;
			const bk = b[k] ?? 0;
			const ck = c[k] ?? 0;
			const dk = d[k] ?? 0;
			ac += ak * ck;
			ad += ak * dk;
			bc += bk * ck;
			bd += bk * dk;
		}
		put(i, j, ac);
		put(i, j + 1, ad);
		put(i + 1, j, bc);
		put(i + 1, j + 1, bd);
	};
	for (let i = 0; i < n; i += 2) for (let j = 0; j <= i; j += 2) block(i, j);
	return matrix;
}
function decompose(matrix, count) {
	const rows = new Matrix(matrix.map((row) => [...row]));
	const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
	return [...realEigenvalues.entries()].sort((a, b) => b[1] - a[1]).slice(0, count).map(([at, value]) => ({
		value,
		vector: Float64Array.from(eigenvectorMatrix.getColumn(at))
	}));
}
function combination(vectors, weights) {
	const result = new Float64Array(vectors[0]?.length ?? 0);
	for (const [at, vector] of vectors.entries()) addScaled(result, vector, weights[at] ?? 0);
	return result;
}
/** The largest eigenvalues of a symmetric matrix. A large one is first reduced to a Krylov space that holds them. */
function leading(matrix, count) {
	const n = matrix.length;
	if (n <= WHOLE) return decompose(matrix, count);
	const random = seeded(1);
	const noise = () => Float64Array.from(matrix, () => random.below(2001) - 1e3);
	const basis = [];
	const images = [];
	for (let size = 60;; size = Math.min(n, size * 2)) {
		while (basis.length < size) {
			let next = images.at(-count)?.slice() ?? noise();
			const before = dot(next, next);
			project(basis, next);
			if (!(dot(next, next) > before * 1e-20)) {
				next = noise();
				project(basis, next);
			}
			const length = Math.sqrt(dot(next, next));
			const unit = next.map((value) => value / length);
			basis.push(unit);
			images.push(Float64Array.from(matrix, (row) => dot(row, unit)));
		}
		const pairs = decompose(basis.map((_, i) => Float64Array.from(basis, (_, j) => dot(basis[Math.min(i, j)], images[Math.max(i, j)]))), count);
		const found = pairs.map(({ value, vector }) => ({
			value,
			vector: combination(basis, vector)
		}));
		if (pairs.every(({ value, vector }, at) => {
			const residual = combination(images, vector);
			addScaled(residual, found[at].vector, -value);
			return Math.sqrt(dot(residual, residual)) <= 1e-12 * Math.abs(pairs[0]?.value ?? 0);
		}) || size === n) return found;
	}
}
function axes(matrix, count, scoresOf) {
	const trace = matrix.reduce((total, row, at) => total + (row[at] ?? 0), 0);
	return leading(matrix, count).map((eigen) => {
		const scores = scoresOf(eigen);
		if (!(eigen.value > trace * 1e-14)) return {
			explained: 0,
			eigenvalue: 0,
			scores: scores.fill(0)
		};
		const [low, high] = extent(scores);
		const sign = -low > high * (1 + 1e-9) ? -1 : 1;
		return {
			explained: eigen.value / trace,
			eigenvalue: eigen.value,
			scores: scores.map((score) => sign * score)
		};
	});
}
const scaled = ({ value, vector }) => vector.map((each) => each * Math.sqrt(value));
/** Principal components, from the inner products of whichever are fewer, rows or columns. `spreads` scale the columns. */
function principalComponents(columns, count, spreads) {
	const rows = columns[0]?.length ?? 0;
	if (columns.length <= rows) {
		const data = columns.map((values, at) => {
			const [centre, spread] = [mean(values), spreads?.[at] ?? 1];
			return values.map((value) => (value - centre) / spread);
		});
		return axes(addGram(square(data.length), data), count, ({ vector }) => combination(data, vector));
	}
	const matrix = square(rows);
	const block = Array.from({ length: rows }, () => new Float64Array(BLOCK));
	for (let from = 0; from < columns.length; from += BLOCK) {
		for (const sample of block) sample.fill(0);
		for (const [at, values] of columns.slice(from, from + BLOCK).entries()) {
			const [centre, spread] = [mean(values), spreads?.[from + at] ?? 1];
			for (let row = 0; row < rows; row++) block[row][at] = ((values[row] ?? 0) - centre) / spread;
		}
		addGram(matrix, block);
	}
	return axes(matrix, count, scaled);
}
function principalCoordinates(distances, count) {
	return axes(innerProducts(distances), count, scaled);
}

// src/features/plots/ordination.ts
var ordination_exports = /* @__PURE__ */ __exportAll({ plan: () => plan });
const percent = ({ explained }) => `${(explained * 100).toFixed(1)}%`;
function figureOf(study, kind, axes, subtitle) {
	const { table, options } = study;
	const [first, second] = axes;
	if (first.explained === 0) throw new StenoError("Nothing to draw", `every sample of ${table.name} is the same.`, "Check the columns with dx:");
	const [a, b] = kind === "PCA" ? ["PC1", "PC2"] : ["PCo1", "PCo2"];
	const titles = [`${a} (${percent(first)} of variance)`, `${b} (${percent(second)} of variance)`];
	const { groups, ...dress } = dressing(study);
	return {
		groups,
		title: `${kind} of ${table.name.split(" + ").map(baseName).join(" and ")}`,
		subtitle,
		spec: pointsSpec({
			x: first.scores,
			y: second.scores,
			titles,
			...dress
		}, options),
		summary: `${kind} of ${subtitle}: ${a} ${percent(first)}, ${b} ${percent(second)}`,
		result: {
			explained: axes.map(({ explained }) => rounded(explained)),
			rows: rowNames(table).map((id, row) => ({
				id,
				x: rounded(first.scores[row] ?? 0),
				y: rounded(second.scores[row] ?? 0)
			}))
		}
	};
}
/** A numeric column that colours or names the points is not also analysed, and that is said. */
function dressingColumns(study) {
	const columns = [colourColumn(study), columnOf(study, "label")];
	for (const column of study.options.has("col") ? [] : columns) if (column?.values && study.table.columns.indexOf(column) < study.own && column.name !== study.table.id) study.options.note(`${column.name} marks the points, so it is left out of the analysis.`);
	return columns;
}
function needSamples({ table }, kind) {
	if (table.rows < 2) throw new StenoError("Too few rows", `${kind} needs two samples, and ${table.name} has one.`, "If samples are in columns, add .samples:columns");
}
function pca(whole) {
	const [study, columns] = completeRows(whole, featuresOf(whole, ...dressingColumns(whole)));
	const { table, options } = study;
	needSamples(study, "PCA");
	if (columns.length < 2) throw new StenoError("Too few columns", `PCA needs two numeric columns, and there is only ${columns[0]?.name}.`, "For one, try viz:hist.");
	checkLimit(table.name, table.rows, MAX_MARKS, "points", "Choose fewer rows with .subset:, which gives other axes.");
	checkLimit(table.name, Math.min(table.rows, columns.length), MAX_SAMPLES, "rows and as many columns", "Filter the features first, which gives other axes.");
	const data = columns.map(({ values }) => values);
	const spreadOf = (values) => Math.sqrt(dot(values, values) / (table.rows - 1));
	const spreads = options.has("scale") ? data.map((values) => spreadOf(centred(values))) : void 0;
	if (spreads) {
		const flat = columns.filter((_, at) => spreads[at] === 0).map(({ name }) => name);
		if (flat.length > 0) throw new StenoError("Constant column", `${some(flat)} cannot be scaled to unit variance.`, `Leave it out with -${quote(flat[0] ?? "")}, or remove +scale, which lets the columns that vary most decide the axes.`);
	}
	const subtitle = `${table.rows} samples by ${columns.length} ${options.has("scale") ? "scaled " : ""}features`;
	return figureOf(study, "PCA", principalComponents(data, 2, spreads), subtitle);
}
function pcoa(whole) {
	const compared = () => comparedBy(metricOf(whole.options, "bray-curtis"), whole, ...dressingColumns(whole));
	const [study] = givenDistances(whole) ? [whole] : completeRows(whole, compared());
	needSamples(study, "PCoA");
	const [distances, metric] = distancesOf(study, dressingColumns(study));
	return figureOf(study, "PCoA", principalCoordinates(distances, 2), `${metric} distances between ${study.table.rows} samples`);
}
const plan = (request) => studyPlan(request, request.command.target === "pca" ? pca : pcoa);

export { ordination_exports };
