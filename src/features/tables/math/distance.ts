import { sum } from './moments.ts';

export type Metric = 'bray-curtis' | 'jaccard' | 'jaccard-binary' | 'euclidean';

/** Rows from columns, or columns from rows. */
export function transposed(vectors: readonly Float64Array[]): Float64Array[] {
  const result = Array.from(vectors[0] ?? [], () => new Float64Array(vectors.length));
  for (const [from, vector] of vectors.entries()) {
    for (let to = 0; to < result.length; to++) (result[to] as Float64Array)[from] = vector[to] ?? 0;
  }
  return result;
}

function manhattan(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += Math.abs((a[at] ?? 0) - (b[at] ?? 0));
  return total;
}

function euclidean(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) {
    const gap = (a[at] ?? 0) - (b[at] ?? 0);
    total += gap * gap;
  }
  return Math.sqrt(total);
}

/** The distance between every two rows. As in vegan, `jaccard` weighs by abundance. */
export function distanceMatrix(samples: readonly Float64Array[], metric: Metric): Float64Array[] {
  const rows = metric === 'jaccard-binary' ? samples.map((row) => row.map(Math.sign)) : samples;
  const totals = rows.map(sum);
  const matrix = rows.map(() => new Float64Array(rows.length));
  for (const [i, a] of rows.entries()) {
    for (let j = 0; j < i; j++) {
      const b = rows[j] as Float64Array;
      let distance = metric === 'euclidean' ? euclidean(a, b) : manhattan(a, b) / ((totals[i] ?? 0) + (totals[j] ?? 0));
      if (metric.startsWith('jaccard')) distance = (2 * distance) / (1 + distance);
      (matrix[i] as Float64Array)[j] = distance;
      (matrix[j] as Float64Array)[i] = distance;
    }
  }
  return matrix;
}

/** Gower's centring: the inner products of points that lie at these distances. */
export function innerProducts(distances: readonly Float64Array[]): Float64Array[] {
  const halves = distances.map((row) => row.map((distance) => (-distance * distance) / 2));
  const means = Float64Array.from(halves, (row) => sum(row) / row.length);
  const grand = sum(means) / means.length;
  for (const [i, row] of halves.entries()) {
    for (let j = 0; j < row.length; j++) row[j] = (row[j] ?? 0) - ((means[i] ?? 0) + (means[j] ?? 0)) + grand;
  }
  return halves;
}
