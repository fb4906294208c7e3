// Integrals of s^j ds/2w on w^2 = Q(s), by integrating a series term by term. Everything here is for exact points.
import type { Coordinates, Point } from "../curve/point.js";
import { floorLog, mod, power, valuation } from "../padic/integer.js";
import { liftRoot, type Residues, translate } from "../padic/modular.js";
import { type Padic, padic, zero } from "../padic/padic.js";
import { divideSmall, inverseSqrtTerms } from "../padic/series.js";
import type { Work } from "../work.js";

/** How to get the sums of r_k t^k/n_k to O(p^precision), where r_k is integral and 0 < |n_k| <= 2k + reach. */
interface Truncation {
  p: bigint;
  precision: number;
  count: number;
  /** No n_k has a larger valuation. It is also at least `inverseSqrtLoss`. */
  guard: number;
  /** The working precision: one guard for the divisions by n_k, and one for the loss in the terms. */
  digits: number;
}

/**
 * Term k has valuation at least k v(t) - log_p(2k + reach). This never falls as k grows, because v(t) >= 1 and the
 * logarithm's argument at most triples. So the sum may stop at the first k where it reaches the precision.
 */
export function truncation(p: bigint, precision: number, valuationOfT: number, reach: number): Truncation {
  let count = Math.max(1, Math.ceil(precision / valuationOfT));
  while (count * valuationOfT - floorLog(p, 2 * count + reach) < precision) count++;
  const guard = floorLog(p, 2 * count + reach);
  return { p, precision, count, guard, digits: precision + 2 * guard };
}

/** The sum of terms[k]/(first + k step). */
function* dividedSum(terms: Residues, first: number, step: number, plan: Truncation): Work<Padic> {
  const { p, precision, guard, digits } = plan;
  let sum = 0n;
  for (let k = 0; k < terms.length; k++) {
    sum += divideSmall(terms[k] * power(p, guard), first + k * step, p, digits);
    if (k % 64 === 0) yield;
  }
  return padic(p, sum, -guard, precision);
}

export const zeros = (p: bigint, count: number, precision: number): Padic[] =>
  new Array(count).fill(zero(p, precision));

/** From the integrals of (s - a)^j ds/2w to those of s^j ds/2w. */
export function* recenter(moments: readonly Padic[], a: Padic): Work<Padic[]> {
  const values = [...moments];
  for (let i = 1; i < values.length; i++) {
    for (let j = values.length - 1; j >= i; j--) values[j] = values[j].add(a.mul(values[j - 1]));
    yield;
  }
  return values;
}

/**
 * The integrals of s^j ds/2w for j < count, from a point to the one over `end` in the same ordinary disc.
 * They are integral power series in all the data, since t^k/k is integral: so residues mod p^precision are enough.
 */
export function* acrossOrdinaryDisc(
  { p, Q, precision }: { p: bigint; Q: Residues; precision: number },
  [start, w]: Coordinates,
  end: bigint,
  count: number,
): Work<Padic[]> {
  const t = mod(end - start, power(p, precision));
  if (t === 0n) return zeros(p, count, precision);
  const plan = truncation(p, precision - valuation(t, p), valuation(t, p), count);
  const G = translate(Q, start, power(p, plan.digits));
  const terms = yield* inverseSqrtTerms(G, t, plan.count, p, plan.digits);
  const number = (n: bigint): Padic => padic(p, n, 0, precision + plan.guard);
  const moments: Padic[] = [];
  for (let j = 0, factor = number(t).div(number(2n * w)); j < count; j++, factor = factor.mul(number(t))) {
    moments.push(factor.mul(yield* dividedSum(terms, j + 1, 1, plan)).truncate(precision));
  }
  return yield* recenter(moments, number(start));
}

/**
 * The odd primitives of s^j ds/2w for first <= j < last, at a point of a Weierstrass disc other than its centre.
 * `first` is 0, or negative if the disc's root a is 0. With t = s - a, Q = t G(t) and r = (G/G(0))^(-1/2), that of
 * t^j ds/2w is (w r(t)/G(0)) t^j times the sum of r_k t^k/(2k + 2j + 1).
 */
export function* inWeierstrassDisc(point: Point, first: number, last: number, precision: number): Work<Padic[]> {
  const { chart, order } = point;
  const { p } = chart;
  const relative = precision - (2 * first + 1) * order;
  if (relative <= 0) return zeros(p, last - first, precision);
  const plan = truncation(p, relative, 2 * order, 2 * Math.max(last, -first));
  const digits = plan.digits + 2 * order;
  const [Q, [s, w], modulus] = [chart.residues(digits), point.at(digits), power(p, digits)];
  const root = liftRoot(Q, 0n, s, p, digits);
  yield;
  const G = translate(Q, root, modulus).slice(1);
  const terms = yield* inverseSqrtTerms(G, mod(s - root, modulus), plan.count, p, plan.digits);
  const number = (n: bigint): Padic => padic(p, n, 0, digits);
  const [t, r] = [number(s - root), number(terms.reduce((a, b) => a + b)).truncate(relative + plan.guard)];
  const moments: Padic[] = [];
  let factor = number(w).mul(r).div(number(G[0])).mul(t.pow(first));
  for (let j = first; j < last; j++, factor = factor.mul(t)) {
    moments.push(factor.mul(yield* dividedSum(terms, 2 * j + 1, 2, plan)).truncate(precision));
  }
  return first < 0 ? moments : yield* recenter(moments, number(root));
}
