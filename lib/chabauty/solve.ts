// Chabauty-Coleman: chooses the prime, the precision and the height of the search. See docs/chabauty.md.
import type { Equation } from "../curve/curve.js";
import { goodPrimes, type Model, modelAt } from "../curve/model.js";
import type { Strategy } from "../frobenius/plan.js";
import { checkPrecision } from "../limits.js";
import { log2 } from "../padic/integer.js";
import { leastPrecision } from "../padic/padic.js";
import { height, type Rational } from "../padic/rational.js";
import { inSlices } from "../work.js";
import type { Generator } from "./generators.js";
import { type Abscissa, pointsOver, searchAbscissae, sortedAbscissae } from "./rational-points.js";
import { type ChabautyResult, describe, openCount, truncated } from "./result.js";
import { checkNotAbove, spanned, tooFew } from "./span.js";
import { findZeros, type Integrals, integrateAll } from "./sweep.js";

export interface Request {
  equation: Equation;
  rank: number;
  generators: readonly Generator[];
  p: bigint | undefined;
  /** Of the numbers in the answer. */
  precision: number;
}

/** The search goes on to the next height only while generators are missing. */
const HEIGHTS = [40, 600, 10_000];
const PRIMES_TRIED = 8;

/** The bits of the working precision: at first, and before a zero or a span is left as it is. Both grow with the heights. */
const BITS = { first: 64, last: 256, perBitOfHeight: 4 };

class Solver {
  readonly #request: Request;
  readonly #strategy: Strategy;
  #known: Abscissa[];
  #searches = 0;

  constructor(request: Request, strategy: Strategy) {
    this.#request = request;
    this.#strategy = strategy;
    this.#known = request.generators.flatMap((each) => ("u" in each ? [] : each.abscissae));
  }

  /** Takes the first prime that proves the list complete, or else the one that leaves the fewest points open. */
  async solve(): Promise<ChabautyResult> {
    const { equation, p } = this.#request;
    await this.#search();
    let best: ChabautyResult | undefined;
    for (const prime of p === undefined ? goodPrimes(equation, PRIMES_TRIED) : [p]) {
      const result = await this.#at(modelAt(equation, prime), BITS.first);
      if (result.complete) return result;
      if (!best || openCount(result) < openCount(best)) best = result;
    }
    return this.#at(modelAt(equation, (best as ChabautyResult).p), BITS.last);
  }

  async #search(): Promise<void> {
    const found = searchAbscissae(this.#request.equation, HEIGHTS[this.#searches++]);
    this.#learn(await inSlices(found, this.#strategy.run.signal));
  }

  /** Small points come first, so that messages name those. */
  #learn(found: readonly Abscissa[]): void {
    const all = sortedAbscissae([...this.#known, ...found]).filter(
      (x) => pointsOver(this.#request.equation, x).length > 0,
    );
    this.#known = all.sort((a, b) => height(a) - height(b));
  }

  #digitsFor({ p, F }: Model, bits: number): number {
    const numbers: Rational[] = [...F.map((c) => c.center), ...this.#known];
    const total = bits * (1 + (Math.max(...numbers.map(height)) * BITS.perBitOfHeight) / BITS.last);
    return Math.max(this.#request.precision + 4, Math.ceil(total / log2(p)));
  }

  /** Integrals whose rational divisors span the rank exactly. */
  async #spanning(model: Model, least: number): Promise<Integrals> {
    const { rank, generators } = this.#request;
    for (let digits = least; ; ) {
      checkPrecision(digits, log2(model.p), model.degree);
      const divisors = { generators, known: this.#known };
      const integrals = await integrateAll(model, divisors, digits, this.#strategy);
      checkNotAbove(rank, divisors, integrals);
      if (spanned(divisors, integrals) === rank) return integrals;
      const most = this.#digitsFor(model, BITS.last);
      if (generators.length === 0 && this.#searches < HEIGHTS.length) await this.#search();
      else if (digits < most) digits = most;
      else throw tooFew(rank, divisors, integrals, HEIGHTS[this.#searches - 1]);
    }
  }

  /** Raises the working precision until the answer has its digits. A zero of multiplicity m gains one for every m. */
  async #at(model: Model, bits: number): Promise<ChabautyResult> {
    const { equation, precision } = this.#request;
    for (let digits = this.#digitsFor(model, bits); ; ) {
      const integrals = await this.#spanning(model, digits);
      const findings = await inSlices(findZeros(integrals, this.#known), this.#strategy.run.signal);
      const others = findings?.others.flatMap((other) => describe(model, other)) ?? [];
      const known = others.reduce(
        (least, each) => Math.min(least, each.digits),
        leastPrecision(integrals.forms.flat()),
      );
      if (findings && known >= precision) {
        this.#learn(findings.rational);
        return {
          p: model.p,
          rationalPoints: sortedAbscissae(this.#known).flatMap((x) => pointsOver(equation, x)),
          otherPoints: others.map(({ point }) => truncated(point, precision)),
          annihilator: integrals.forms.map((form) => form.map((c) => c.truncate(precision))),
          complete: others.every(({ point }) => point.provedIrrational),
        };
      }
      digits = integrals.digits + Math.max(integrals.digits >> 1, precision - known);
    }
  }
}

export const solve = (request: Request, strategy: Strategy): Promise<ChabautyResult> =>
  new Solver(request, strategy).solve();
