// The odd primitives throughout the ordinary discs that Frobenius data covers.
import type { Model } from "../curve/model.js";
import type { Frame } from "../curve/move.js";
import type { Point } from "../curve/point.js";
import { acrossOrdinaryDisc, recenter } from "../disc/expansion.js";
import { toBasis } from "../disc/tiny.js";
import { type Anchor, coordinatesOf, curveDigits, type FrobeniusData } from "../frobenius/data.js";
import { power } from "../padic/integer.js";
import { addVectors } from "../padic/matrix.js";
import { leastPrecision, leastValuation, type Padic, padic } from "../padic/padic.js";
import type { Work } from "../work.js";
import { type Solver, solverFor } from "./system.js";

/** The first `count` forms of the basis, to O(p^precision). */
export interface Goal {
  count: number;
  precision: number;
}

/** Solves for one anchor in each pair of opposite discs, and only when that pair is first needed. */
export class Atlas {
  readonly data: FrobeniusData;
  readonly #model: Model;
  readonly #frame: Frame;
  readonly #goal: Goal;
  /** By x modulo p. */
  readonly #anchors = new Map<bigint, Anchor>();
  readonly #solutions = new Map<Anchor, Padic[]>();
  #solver: Solver | undefined;

  constructor(model: Model, frame: Frame, data: FrobeniusData, goal: Goal) {
    this.data = data;
    this.#model = model;
    this.#frame = frame;
    this.#goal = goal;
    for (const anchor of data.anchors.toReversed()) this.#anchors.set(anchor.x % model.p, anchor);
  }

  covers(point: Point): boolean {
    return this.#anchorOf(point) !== undefined;
  }

  /** How many digits the worst disc lacks: none if at most 0, and Infinity if the system is singular so far. */
  *missingDigits(): Work<number> {
    let missing = 0;
    for (const anchor of this.#anchors.values()) {
      const solution = yield* this.#solve(anchor);
      if (!solution) return Number.POSITIVE_INFINITY;
      missing = Math.max(missing, this.#goal.precision - leastPrecision(solution.slice(0, this.#goal.count)));
    }
    return missing;
  }

  /** The odd primitives of the user's basis at a point that is covered. Undefined if the data has too few digits. */
  *at(point: Point): Work<Padic[] | undefined> {
    const { count, precision } = this.#goal;
    const anchor = this.#anchorOf(point) as Anchor;
    const solution = yield* this.#solve(anchor);
    if (!solution || leastPrecision(solution.slice(0, count)) < precision) return undefined;
    const { curve } = this.data;
    const [x, y] = this.#frame.coordinates(point, precision);
    const residues = { p: curve.p, Q: curve.residues(precision), precision };
    const isAnchor = (x - anchor.x) % power(curve.p, precision) === 0n;
    const start = isAnchor ? ([x, y] as const) : coordinatesOf(curve, anchor, precision);
    const values = addVectors(yield* acrossOrdinaryDisc(residues, start, x, count), solution);
    const signed = y % curve.p === anchor.y ? values : values.map((value) => value.neg());
    const known = Math.min(point.precision, curveDigits(this.#model, solution));
    return (yield* this.#moveBack(signed)).map((value) => value.truncate(known));
  }

  #anchorOf(point: Point): Anchor | undefined {
    return this.#anchors.get(this.#frame.coordinates(point, 1)[0]);
  }

  *#solve(anchor: Anchor): Work<Padic[] | undefined> {
    this.#solver ??= yield* solverFor(this.data, this.#goal.precision);
    if (this.#solver && !this.#solutions.has(anchor)) this.#solutions.set(anchor, yield* this.#solver(anchor));
    return this.#solutions.get(anchor);
  }

  /** With z = 1/(s - a), the holomorphic form (s - a)^j ds/2w is -z^(g-1-j) dz/2v. */
  *#moveBack(values: Padic[]): Work<Padic[]> {
    const { move } = this.#frame;
    if (!move) return values;
    const digits = this.#goal.precision - leastValuation(values);
    const moments = values.map((value) => value.neg()).reverse();
    return toBasis(move.chart, yield* recenter(moments, padic(this.#model.p, move.center(digits), 0, digits)));
  }
}
