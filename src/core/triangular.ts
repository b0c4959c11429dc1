export type Matrix = readonly (readonly number[])[];

/** A pivot below this share of its diagonal entry is rounding: that variable is a mix of the ones before. */
const SINGULAR = 1e-10;

/** Cholesky's factor, by rows. Unlike a library's it takes a singular matrix, as perfect correlation and time 0 give. */
export function lowerRoot(matrix: Matrix, singular = SINGULAR): number[][] {
  const root = matrix.map((): number[] => []);
  matrix.forEach((row, k) => {
    for (let l = 0; l <= k; l++) {
      let rest = row[l];
      for (let m = 0; m < l; m++) rest -= root[k][m] * root[l][m];
      if (l < k) root[k].push(root[l][l] > 0 ? rest / root[l][l] : 0);
      else root[k].push(rest > singular * row[k] ? Math.sqrt(rest) : 0);
    }
  });
  return root;
}

type Vector = number[] | Float64Array;

/** Replaces v by root⁻¹ v. An entry without a pivot becomes 0. */
export function divide<V extends Vector>(root: Matrix, v: V): V {
  for (let k = 0; k < root.length; k++) {
    const row = root[k];
    let rest = v[k];
    for (let l = 0; l < k; l++) rest -= row[l] * v[l];
    v[k] = row[k] > 0 ? rest / row[k] : 0;
  }
  return v;
}

/** Replaces v by the transposed root⁻¹ v. */
export function divideTransposed<V extends Vector>(root: Matrix, v: V): V {
  for (let k = root.length - 1; k >= 0; k--) {
    const row = root[k];
    v[k] = row[k] > 0 ? v[k] / row[k] : 0;
    for (let l = 0; l < k; l++) v[l] -= row[l] * v[k];
  }
  return v;
}

/** Replaces v by the solution x of root × rootᵀ × x = v. */
export function solve<V extends Vector>(root: Matrix, v: V): V {
  return divideTransposed(root, divide(root, v));
}

export function multiply(root: Matrix, v: ArrayLike<number>): number[] {
  return root.map((row) => row.reduce((sum, entry, l) => sum + entry * v[l], 0));
}

/** The covariance of root⁻¹ v, given that of v. */
export function divideCovariance(root: Matrix, covariance: Matrix): number[][] {
  const half = covariance.map((row) => divide(root, [...row]));
  return half.map((_, k) =>
    divide(
      root,
      half.map((row) => row[k]),
    ),
  );
}
