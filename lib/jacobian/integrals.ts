// The algorithm "jacobian": integrals over a sum of points and Mumford pairs, by the group law.
import type { Mumford } from "../curve/divisor.js";
import { hasEvenDegree, type Model } from "../curve/model.js";
import { isOrdinary, type Point } from "../curve/point.js";
import { acrossOrdinaryDisc, zeros } from "../disc/expansion.js";
import { fromWeierstrass, HOLOMORPHIC_ADVICE, toBasis } from "../disc/tiny.js";
import { ColemanError, show, unsupported } from "../errors.js";
import { kernelStrategy, type Strategy } from "../frobenius/plan.js";
import { describeSeconds, YEAR_SECONDS } from "../kernel/index.js";
import { liftSqrt, power } from "../padic/integer.js";
import { addVectors } from "../padic/matrix.js";
import { evaluate } from "../padic/modular.js";
import { type Padic, padic, toPadic } from "../padic/padic.js";
import * as P from "../padic/polynomial.js";
import { EXACT } from "../padic/scalar.js";
import { inSlices, type Work } from "../work.js";
import type { Pair } from "./cantor.js";
import { ladderSeconds, orderBitsOf } from "./cost.js";
import { logarithm } from "./logarithm.js";
import { groupOrder, wrongOrder } from "./order.js";

/** A point, and its multiplicity. */
export type Term = readonly [point: Point, times: number];

export interface Sum {
  terms: readonly Term[];
  pair?: Mumford;
}

/** The group law gives the holomorphic forms of every model, and the others in odd degree. */
export const canCarry = (model: Model, count: number): boolean => count <= model.genus || !hasEvenDegree(model);

/** A Mumford pair holds no point at infinity, so in a disc there the point over s = p stands in. */
function pairOf({ p, genus, precision }: Model, [point, times]: Term, digits: number): Pair {
  const { chart } = point;
  const ordinate = (): bigint =>
    liftSqrt(evaluate(chart.residues(digits), p, power(p, digits)), point.disc[1], p, digits);
  const [x, y] = chart.atInfinity ? [1n, ordinate()] : point.at(digits);
  const shift = chart.atInfinity ? -1 : 0;
  const number = (n: bigint, weight: number, known: number): Padic => padic(p, n, 0, known).shift(weight * shift);
  const Y = number(BigInt(Math.sign(times)) * y, genus + 1, Math.min(digits, precision));
  return { u: [number(-x, 1, digits), number(1n, 0, digits)], v: [Y] };
}

/** What the pair of `pairOf` leaves out. That is all, for a point of a Weierstrass disc. */
function* localPart(model: Model, point: Point, count: number, precision: number): Work<Padic[]> {
  const { p } = model;
  const { chart } = point;
  if (!isOrdinary(point)) return yield* fromWeierstrass(model, point, count, precision);
  if (!chart.atInfinity) return zeros(p, count, precision);
  const digits = Math.min(precision, model.precision);
  const values = yield* acrossOrdinaryDisc(
    { p, Q: chart.residues(digits), precision: digits },
    point.at(digits),
    p,
    count,
  );
  return toBasis(chart, values).map((value) => value.neg());
}

function checkTime(model: Model, precision: number, strategy: Strategy): void {
  const seconds = ladderSeconds(model, orderBitsOf(model, strategy), precision);
  if (seconds <= YEAR_SECONDS) return;
  const cost = `The group law would take about ${describeSeconds(seconds)}, and the limit is a year.`;
  throw new ColemanError("LIMIT", `${cost} Use a smaller p, precision or genus.`);
}

/** What the sums on one model share. `strategy` is for the kernel run. */
export interface Jacobian {
  model: Model;
  strategy: Strategy;
  /** Found or checked once, when a sum first needs it. */
  order(): Promise<bigint>;
}

export function jacobianOf(model: Model, given: Strategy): Jacobian {
  const strategy = kernelStrategy(given);
  let known: Promise<bigint> | undefined;
  return { model, strategy, order: () => (known ??= groupOrder(model, strategy)) };
}

/**
 * The sum of the odd primitives of the first `count` forms, or undefined if the group law degenerates.
 * Each point stands for its exact centre, and its multiplicity is 1 or -1.
 */
export async function byGroupLaw(
  jacobian: Jacobian,
  { terms, pair }: Sum,
  { count, precision }: { count: number; precision: number },
): Promise<Padic[] | undefined> {
  const { model, strategy } = jacobian;
  const { p } = model;
  const { signal, onProgress } = strategy.run;
  if (!canCarry(model, count)) {
    throw unsupported(`On a model of even degree, the group law gives no form with a pole. ${HOLOMORPHIC_ADVICE}`);
  }
  let total = zeros(p, count, precision);
  for (const [point, times] of terms) {
    const values = await inSlices(localPart(model, point, count, precision), signal);
    total = addVectors(total, times > 0 ? values : values.map((value) => value.neg()));
  }
  const ordinary = terms.filter(([point]) => isOrdinary(point));
  const pairs = pair && P.degree(pair.u) > 0 ? [pair] : [];
  if (ordinary.length + pairs.length === 0) return total;
  checkTime(model, precision, strategy);
  const balls = (f: P.Polynomial, length: number, digits: number): Padic[] =>
    Array.from({ length }, (_, i) => (i < f.length ? toPadic(f[i], p, digits) : padic(p, 0n, 0, digits)));
  const parts = (digits: number): Pair[] => [
    ...pairs.map(({ u, v }) => ({ u: balls(u, u.length, digits), v: balls(v, u.length - 1, digits) })),
    ...ordinary.map((term) => pairOf(model, term, digits)),
  ];
  const isExact = model.precision === EXACT && pairs.every(({ u, v }) => P.isExact([...u, ...v]));
  const order = await jacobian.order();
  const problem = { model, parts, isExact, persists: isExact && pair !== undefined, count, precision, onProgress };
  const values = await inSlices(logarithm(problem, order), signal);
  if (values !== "order") return values === "degenerate" ? undefined : addVectors(total, values);
  if (strategy.order !== undefined) throw wrongOrder(model, order);
  if (!isExact) return undefined;
  throw unsupported(
    `The group law contradicts the order ${show(order)} that the kernel found. Please report this input.`,
  );
}
