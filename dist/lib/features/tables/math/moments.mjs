// src/features/tables/math/moments.ts
/** Compensated, to match the extended precision in which R adds. */
function sum(values) {
	let [total, lost] = [0, 0];
	for (let at = 0; at < values.length; at++) {
		const value = values[at] ?? 0;
		const next = total + value;
		lost += Math.abs(total) >= Math.abs(value) ? total - next + value : value - next + total;
		total = next;
	}
	return Number.isFinite(total) ? total + lost : total;
}
/** A second pass removes the error of the first, which matters on data far from zero. */
function mean(values) {
	const rough = sum(values) / values.length;
	let [residue, size] = [0, 0];
	for (let at = 0; at < values.length; at++) {
		const gap = (values[at] ?? 0) - rough;
		residue += gap;
		size = Math.max(size, Math.abs(gap));
	}
	return size < Math.abs(rough) ? rough + residue / values.length : rough;
}
function squaresAbout(values, centre) {
	let total = 0;
	for (let at = 0; at < values.length; at++) {
		const gap = (values[at] ?? 0) - centre;
		total += gap * gap;
	}
	return total;
}
function variance(values, centre = mean(values)) {
	return values.length < 2 ? NaN : squaresAbout(values, centre) / (values.length - 1);
}
function centred(values) {
	const centre = mean(values);
	const result = new Float64Array(values.length);
	for (let at = 0; at < values.length; at++) result[at] = (values[at] ?? 0) - centre;
	return result;
}
function dot(a, b) {
	let total = 0;
	for (let at = 0; at < a.length; at++) total += (a[at] ?? 0) * (b[at] ?? 0);
	return total;
}
/** Adds a multiple of `b` to `a`, in place. */
function addScaled(a, b, scale) {
	for (let at = 0; at < a.length; at++) a[at] = (a[at] ?? 0) + scale * (b[at] ?? 0);
}
function present(values) {
	let count = 0;
	for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) count++;
	if (count === values.length) return values;
	const kept = new Float64Array(count);
	for (let at = 0, to = 0; to < count; at++) if (!Number.isNaN(values[at])) kept[to++] = values[at] ?? 0;
	return kept;
}
/** The least and greatest of the numbers that are present; NaN when there are none. */
function extent(values) {
	let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
	for (let at = 0; at < values.length; at++) {
		const value = values[at] ?? NaN;
		if (value < low) low = value;
		if (value > high) high = value;
	}
	return low > high ? [NaN, NaN] : [low, high];
}
/** R's default, type 7. */
function quantile(sorted, share) {
	const place = (sorted.length - 1) * share;
	const [below, above] = [sorted[Math.floor(place)] ?? NaN, sorted[Math.ceil(place)] ?? NaN];
	return below === above ? below : (1 - place % 1) * below + place % 1 * above;
}
function concatenate(parts) {
	const all = new Float64Array(parts.reduce((count, part) => count + part.length, 0));
	let at = 0;
	for (const part of parts) {
		all.set(part, at);
		at += part.length;
	}
	return all;
}
/** How many of the sorted values are below this one, or with `orEqual` not above it. */
function countBelow(sorted, value, orEqual = false) {
	let [low, high] = [0, sorted.length];
	while (low < high) {
		const middle = low + high >>> 1;
		const there = sorted[middle] ?? 0;
		if (there < value || orEqual && there === value) low = middle + 1;
		else high = middle;
	}
	return low;
}
/** The sum of t\u00b3 \u2212 t over the runs of t equal values. */
function tiesIn(sorted) {
	let ties = 0;
	for (let start = 0, at = 1; at <= sorted.length; at++) {
		if (sorted[at] === sorted[start]) continue;
		const run = at - start;
		ties += run * run * run - run;
		start = at;
	}
	return ties;
}
/** Ranks from 1, where equal values share their mean rank. */
function rank(values) {
	const sorted = values.slice().sort();
	return {
		ranks: values.map((value) => (countBelow(sorted, value) + countBelow(sorted, value, true) + 1) / 2),
		ties: tiesIn(sorted)
	};
}
/** Benjamini-Hochberg. Missing p-values stay missing and do not count as tests. */
function adjust(p) {
	const order = [...p.keys()].filter((at) => !Number.isNaN(p[at])).sort((a, b) => (p[b] ?? 0) - (p[a] ?? 0));
	const adjusted = [...p];
	let least = 1;
	for (const [place, at] of order.entries()) {
		least = Math.min(least, order.length / (order.length - place) * (p[at] ?? 0));
		adjusted[at] = least;
	}
	return adjusted;
}

export { addScaled, adjust, centred, concatenate, countBelow, dot, extent, mean, present, quantile, rank, squaresAbout, sum, tiesIn, variance };
