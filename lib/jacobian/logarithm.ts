// The integrals over a divisor D, from a multiple n of #J(F_p). For a random R, the reduced form of R + nD agrees
// with R modulo p, so n L(D) is a tiny integral. Every number carries its precision, so no bound on the loss is needed.
import { hasEvenDegree, type Model } from "../curve/model.js";
import * as B from "../padic/ball-polynomial.js";
import { log2, power, valuation } from "../padic/integer.js";
import { subtractVectors } from "../padic/matrix.js";
import { leastPrecision, type Padic, toPadic } from "../padic/padic.js";
import type { Work } from "../work.js";
import { randomDivisor, seededRandom } from "./base.js";
import {
  add,
  addMultiple,
  type Divisor,
  degreeOf,
  double,
  type Group,
  isReduced,
  type Pair,
  reduce,
  step,
  stepBack,
} from "./cantor.js";
import { expectedLoss } from "./cost.js";
import { between } from "./tiny.js";

export interface Problem {
  model: Model;
  /** Pairs of positive degree whose sum is D, to this many digits if the input has them. None means a random D. */
  parts(digits: number): Pair[];
  isExact: boolean;
  /** Whether to go on through degenerate attempts, as far as the limits allow. For exact input with no other method. */
  persists?: boolean;
  /** The first `count` forms of the basis, to O(p^precision). With none, only the order is tested. */
  count: number;
  precision: number;
  onProgress?: (fraction: number) => void;
}

/** "order": n D is not 0 modulo p. "degenerate": every attempt divided by something that may be 0. */
export type Fault = "order" | "degenerate";

/** R + nD is not close enough to R, but a factor p in n may bring it there. */
const FAR = "far";

type Outcome = Padic[] | "order" | typeof FAR;

interface Attempt {
  n: bigint;
  digits: number;
  /** Seed 0 takes D as it is. The others take (D + S) - S for a random S, which no special D can trip. */
  seed: number;
}

function agreeModP(a: Pair, b: Pair): boolean {
  const differences = [...B.subtract(a.u, b.u), ...B.subtract(a.v, b.v)].filter((c) => c.valuation < 1);
  if (differences.length > 0 && differences.every((c) => c.isZero())) throw new B.Degenerate();
  return differences.length === 0;
}

/** The random divisors of an attempt. `addMultiple` says what the offset is for. */
interface Setting {
  group: Group;
  base: Divisor;
  offset: Divisor | undefined;
}

/** A base of degree above g is reduced first, and the steps are undone on the sum. */
function* overDivisor(problem: Problem, { group, base, offset }: Setting, D: Divisor, n: bigint): Work<Outcome> {
  const { model, count } = problem;
  const quotients: B.Balls[] = [];
  let start = base;
  while (!isReduced(group, start)) {
    const { next, quotient } = step(group, start);
    quotients.push(quotient);
    start = next;
  }
  const isDoubled = hasEvenDegree(model) && degreeOf(D) % 2 === 1;
  const divisor = isDoubled ? yield* double(group, D) : D;
  const sum = yield* addMultiple(group, { start, n, divisor, offset }, problem.onProgress);
  const end = quotients.reduceRight((divisor, quotient) => stepBack(group, divisor, quotient), sum);
  if (!agreeModP(base, end)) return quotients.length > 0 ? FAR : "order";
  if (count === 0) return [];
  const tiny = yield* between(group.F, base, end, count, problem.precision + valuation(n, model.p));
  const values = [...tiny.slice(0, model.genus), ...B.add(tiny.slice(model.genus), end.carry)];
  return values.map((value) => value.div(isDoubled ? 2n * n : n));
}

function* attempt(problem: Problem, { n, digits, seed }: Attempt): Work<Outcome> {
  const { model } = problem;
  const F = model.F.map((c) => toPadic(c, model.p, digits));
  const group = { F, genus: model.genus, carries: problem.count > model.genus };
  const random = seededRandom(seed);
  const draw = (): Work<Divisor> => randomDivisor(model, group, digits, random);
  function* over([first, ...others]: readonly Divisor[]): Work<Outcome> {
    let D = first;
    for (const other of others) D = yield* add(group, D, other);
    return yield* overDivisor(problem, { group, base, offset }, D, n);
  }
  const base = yield* draw();
  const offset = hasEvenDegree(model) && model.genus % 2 === 1 ? yield* reduce(group, yield* draw()) : undefined;
  const parts = problem.parts(digits).map((pair) => ({ ...pair, carry: [] }));
  if (parts.length === 0) return yield* over([yield* draw()]);
  if (seed === 0) return yield* over(parts);
  // With a summand of S on either side of each part, the sum is reduced at once, and keeps none of the part's points.
  const S = [yield* draw()];
  for (const _ of parts) S.push(yield* draw());
  const shifted = yield* over([S[0], ...parts.flatMap((part, k) => [part, S[k + 1]])]);
  if (typeof shifted === "string") return shifted;
  const shift = yield* over(S);
  return typeof shift === "string" ? shift : subtractVectors(shifted, shift);
}

/** The guard digits double at each degenerate attempt, and the factors p at each that ends too far away. */
const MOST = { seeds: 10, extraFactors: 64 };

export function* logarithm(problem: Problem, order: bigint): Work<Padic[] | Fault> {
  const { model, precision } = problem;
  let [seed, extraFactors, guard] = [0, 0, expectedLoss(model, log2(order))];
  let best = Number.NEGATIVE_INFINITY;
  while (seed < MOST.seeds || problem.persists) {
    const n = order * power(model.p, extraFactors);
    let values: Outcome;
    try {
      values = yield* attempt(problem, { n, digits: precision + valuation(n, model.p) + guard, seed });
    } catch (error) {
      if (!(error instanceof B.Degenerate)) throw error;
      [seed, guard] = [seed + 1, 2 * guard + Math.min(seed, 1)];
      continue;
    }
    if (values === "order" || (values === FAR && extraFactors >= MOST.extraFactors)) return "order";
    if (values === FAR) {
      extraFactors = Math.max(2, 2 * extraFactors);
      continue;
    }
    const known = leastPrecision(values);
    if (known >= precision || (known <= best && !problem.isExact)) return B.truncate(values, precision);
    [best, guard] = [known, guard + precision - known];
  }
  return "degenerate";
}
