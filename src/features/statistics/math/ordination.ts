import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dot, extent, innerProducts, mean, seeded } from '../../tables/index.ts';
import { project } from './least-squares.ts';

export interface Axis {
  /** The axis's share of the total variance. */
  explained: number;
  eigenvalue: number;
  scores: Float64Array;
}

/** Up to this size a matrix is decomposed whole. The work grows with the cube. */
const WHOLE = 150;

/** How many features are centred and turned at a time. They fit in a processor's cache, and the table is not copied. */
const BLOCK = 256;

const square = (size: number): Float64Array[] => Array.from({ length: size }, () => new Float64Array(size));

/** Adds every inner product, four at a time: the library's product is several times slower on 20,000 features. */
function addGram(matrix: Float64Array[], vectors: readonly Float64Array[]): Float64Array[] {
  const n = vectors.length;
  const at = (index: number): Float64Array => vectors[Math.min(index, n - 1)] as Float64Array;
  const get = (i: number, j: number): number => (i < n && j < n ? (matrix[i]?.[j] ?? 0) : 0);
  const put = (i: number, j: number, value: number): void => {
    if (i >= n || j >= n) return;
    (matrix[i] as Float64Array)[j] = value;
    (matrix[j] as Float64Array)[i] = value;
  };
  const block = (i: number, j: number): void => {
    const [a, b, c, d] = [at(i), at(i + 1), at(j), at(j + 1)];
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

interface Eigen {
  value: number;
  vector: Float64Array;
}

function decompose(matrix: readonly Float64Array[], count: number): Eigen[] {
  const rows = new Matrix(matrix.map((row) => [...row]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
  return [...realEigenvalues.entries()]
    .sort((a, b) => b[1] - a[1])
    .slice(0, count)
    .map(([at, value]) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(at)) }));
}

function combination(vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  const result = new Float64Array(vectors[0]?.length ?? 0);
  for (const [at, vector] of vectors.entries()) addScaled(result, vector, weights[at] ?? 0);
  return result;
}

/** The largest eigenvalues of a symmetric matrix. A large one is first reduced to a Krylov space that holds them. */
function leading(matrix: readonly Float64Array[], count: number): Eigen[] {
  const n = matrix.length;
  if (n <= WHOLE) return decompose(matrix, count);
  const random = seeded(1);
  const noise = (): Float64Array => Float64Array.from(matrix, () => random.below(2001) - 1000);
  const basis: Float64Array[] = [];
  const images: Float64Array[] = [];
  for (let size = 60; ; size = Math.min(n, size * 2)) {
    while (basis.length < size) {
      // Starting from several vectors finds an eigenvalue that is repeated.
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
    const small = basis.map((_, i) =>
      Float64Array.from(basis, (_, j) =>
        dot(basis[Math.min(i, j)] as Float64Array, images[Math.max(i, j)] as Float64Array),
      ),
    );
    const pairs = decompose(small, count);
    const found = pairs.map(({ value, vector }) => ({ value, vector: combination(basis, vector) }));
    const settled = pairs.every(({ value, vector }, at) => {
      const residual = combination(images, vector);
      addScaled(residual, (found[at] as Eigen).vector, -value);
      return Math.sqrt(dot(residual, residual)) <= 1e-12 * Math.abs(pairs[0]?.value ?? 0);
    });
    if (settled || size === n) return found;
  }
}

function axes(matrix: readonly Float64Array[], count: number, scoresOf: (eigen: Eigen) => Float64Array): Axis[] {
  const trace = matrix.reduce((total, row, at) => total + (row[at] ?? 0), 0);
  return leading(matrix, count).map((eigen) => {
    const scores = scoresOf(eigen);
    if (!(eigen.value > trace * 1e-14)) return { explained: 0, eigenvalue: 0, scores: scores.fill(0) };
    // An axis has no direction of its own, so the farthest sample is put on its positive side.
    const [low, high] = extent(scores);
    const sign = -low > high * (1 + 1e-9) ? -1 : 1;
    return { explained: eigen.value / trace, eigenvalue: eigen.value, scores: scores.map((score) => sign * score) };
  });
}

const scaled = ({ value, vector }: Eigen): Float64Array => vector.map((each) => each * Math.sqrt(value));

/** Principal components, from the inner products of whichever are fewer, rows or columns. `spreads` scale the columns. */
export function principalComponents(
  columns: readonly Float64Array[],
  count: number,
  spreads?: readonly number[],
): Axis[] {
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
      for (let row = 0; row < rows; row++) (block[row] as Float64Array)[at] = ((values[row] ?? 0) - centre) / spread;
    }
    addGram(matrix, block);
  }
  return axes(matrix, count, scaled);
}

export function principalCoordinates(distances: readonly Float64Array[], count: number): Axis[] {
  return axes(innerProducts(distances), count, scaled);
}
