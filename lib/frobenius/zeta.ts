// The exact characteristic polynomial of Frobenius, from a few of its p-adic digits and the Weil bounds.
import type { AffineCurve, Model } from "../curve/model.js";
import { baseFrame } from "../curve/move.js";
import { unsupported } from "../errors.js";
import { floorSqrt, isSquareMod, mod, power } from "../padic/integer.js";
import { type Matrix, reversedCharpoly, transpose } from "../padic/matrix.js";
import { leastValuation, scaled } from "../padic/padic.js";
import { inSlices, type Work } from "../work.js";
import { computeFrobenius, type FrobeniusData, untilPrecise } from "./data.js";
import { checkAlgorithm, type Strategy } from "./plan.js";

const genusOf = (curve: AffineCurve): number => (curve.degree - 1) >> 1;

/** The sum of the i-th powers of the 2g eigenvalues is at most this in absolute value. */
const weilBound = (p: bigint, g: number, i: number): bigint => floorSqrt(BigInt(4 * g * g) * power(p, i));

/**
 * The least N for which the residues modulo p^N determine a_1, ..., a_last. By Newton's identities,
 * i a_i is a number known from the earlier ones, less the i-th power sum. So a_i lies in an interval of length
 * 2 weilBound/i, which must be below p^N.
 */
export function zetaPrecision(p: bigint, g: number, last = g): number {
  let N = 1;
  for (let i = 1; i <= last; i++) while (BigInt(i) * power(p, N) <= 2n * weilBound(p, g, i)) N++;
  return N;
}

/**
 * The digits by which the characteristic polynomial is known less well than the matrix. An error in the entries is
 * multiplied by minors, and a minor takes at most one entry from each row, and from each column.
 */
function charpolyLoss(matrix: Matrix): number {
  const loss = (lines: Matrix): number => lines.reduce((sum, line) => sum - leastValuation(line), 0);
  return Math.min(loss(matrix), loss(transpose(matrix)));
}

/** In even degree, the eigenvalue that belongs to the two points at infinity and not to the Jacobian; else 0. */
export function eigenvalueAtInfinity({ p, degree, residues }: AffineCurve): bigint {
  if (degree % 2 === 1) return 0n;
  return isSquareMod(residues(1)[degree], p) ? p : -p;
}

function missingDigits({ curve, precision, images }: FrobeniusData): number {
  return zetaPrecision(curve.p, genusOf(curve)) + charpolyLoss(images) - precision;
}

/** The coefficients a_0, ..., a_g of det(1 - T Frobenius) on the Jacobian, modulo p^N. */
function* firstCoefficients({ curve, images }: FrobeniusData, N: number): Work<bigint[]> {
  const [p, g, scale] = [curve.p, genusOf(curve), -leastValuation(images.flat())];
  const integers = images.map((row) => row.map((entry) => scaled(entry, scale)));
  const all = yield* reversedCharpoly(integers, p, N + g * scale);
  const [a, eigenvalue] = [[1n], eigenvalueAtInfinity(curve)];
  for (let i = 1; i <= g; i++) a.push(mod(all[i] / power(p, i * scale) + eigenvalue * a[i - 1], power(p, N)));
  return a;
}

/** The polynomial with the constant term first, or undefined if the data has too few digits. */
export function* weilPolynomial(data: FrobeniusData): Work<bigint[] | undefined> {
  return missingDigits(data) > 0 ? undefined : yield* lowestPolynomial(data);
}

/**
 * For integral data that determines all but a_g: the values of #J(F_p) that the Weil bounds leave, and perhaps one more.
 * There are five at most if the precision is g/2.
 */
export function* possibleOrders(data: FrobeniusData): Work<bigint[]> {
  const [p, g] = [data.curve.p, genusOf(data.curve)];
  const [lowest, step] = [(yield* lowestPolynomial(data)).reduce((a, b) => a + b), power(p, data.precision)];
  const length = Number((2n * weilBound(p, g, g)) / (BigInt(g) * step)) + 1;
  return Array.from({ length }, (_, k) => lowest + BigInt(k) * step);
}

/** Each a_i is the least that has the known digits and keeps to the Weil bounds. */
function* lowestPolynomial(data: FrobeniusData): Work<bigint[]> {
  const [p, g] = [data.curve.p, genusOf(data.curve)];
  const N = data.precision - charpolyLoss(data.images);
  const a = yield* firstCoefficients(data, N);
  const powerSums = [0n];
  for (let i = 1; i <= g; i++) {
    const [bound, n] = [weilBound(p, g, i), BigInt(i)];
    const known = powerSums.reduce((sum, s, k) => sum - s * (k > 0 ? a[i - k] : 0n), 0n);
    const lowest = (known - bound + mod(bound - known, n)) / n;
    a[i] = lowest + mod(a[i] - lowest, power(p, N));
    powerSums.push(known - n * a[i]);
    if (powerSums[i] < -bound) throw unsupported("The result breaks the Weil bounds. Please report this input.");
  }
  return [...a.slice(0, g).map((c, i) => c * power(p, g - i)), ...a.toReversed()];
}

/** It depends on the curve modulo p only, so inexact coefficients cost nothing. */
export async function computeWeilPolynomial(model: Model, strategy: Strategy): Promise<bigint[]> {
  const { curve } = baseFrame(model);
  const start = zetaPrecision(model.p, model.genus);
  const { data, missing } = await untilPrecise(curve, start, strategy, async (precision) => {
    const data = await computeFrobenius(curve, [], precision, strategy);
    return { data, missing: missingDigits(data) };
  });
  checkAlgorithm(curve, strategy.algorithm, data.precision + Math.max(0, missing));
  return (await inSlices(weilPolynomial(data), strategy.run.signal)) as bigint[];
}
