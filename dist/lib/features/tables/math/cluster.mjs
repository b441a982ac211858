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

export { agglomerate, cutTree, leafOrder };
