import { generatePrimeSync } from "node:crypto";
import { invalid, show } from "../errors.js";
import { checkLimit, metered } from "../limits.js";
import { checkSize } from "../padic/evaluate.js";
import { isSquarefree, residuesOf } from "../padic/modular.js";
import type { NumberInput } from "../padic/padic.js";
import * as P from "../padic/polynomial.js";
import * as S from "../padic/scalar.js";
import type { Sides } from "./equation.js";
import { readSides } from "./read-curve.js";

/** Text, a constant, or coefficients with the constant term first. */
export type PolynomialInput = NumberInput | readonly NumberInput[];

/** A polynomial f or an equation as text; the coefficients of f; or f and h, for y^2 + h(x) y = f(x). */
export type CurveInput =
  | HyperellipticCurve
  | string
  | readonly NumberInput[]
  | readonly PolynomialInput[]
  | { readonly f: PolynomialInput; readonly h?: PolynomialInput };

/** What the library knows of a curve at every prime. With Y = y + h/2 it is Y^2 = F(x). */
export interface Equation extends Sides {
  F: P.Polynomial;
  degree: number;
  genus: number;
  /** The prime of the O-terms, if there are any. */
  p: bigint | undefined;
  /** The least precision of a coefficient of F. */
  precision: number;
}

let construct: (equation: Equation) => HyperellipticCurve;
let unwrap: (value: object) => Equation | undefined;

/** The immutable curve y^2 + h(x) y = f(x). */
export class HyperellipticCurve {
  readonly genus: number;
  /** The degree d of f + h^2/4. The basis has d - 1 forms. */
  readonly degree: number;
  readonly #equation: Equation;

  private constructor(equation: Equation) {
    this.genus = equation.genus;
    this.degree = equation.degree;
    this.#equation = equation;
    Object.freeze(this);
  }

  static {
    construct = (equation) => new HyperellipticCurve(equation);
    unwrap = (value) => (#equation in value ? value.#equation : undefined);
  }

  /** Whether the other has the same f and h, with the same O-terms. Isomorphic models are not equal. */
  equals(other: CurveInput): boolean {
    const that = readEquation(other);
    return metered(() => isSame(this.#equation.f, that.f) && isSame(this.#equation.h, that.h));
  }

  toString(): string {
    const { f, h } = this.#equation;
    return `y^2${h.length > 0 ? ` + (${P.format(h)})*y` : ""} = ${P.format(f)}`;
  }

  /** The coefficients as text, with the constant term first. It is a valid CurveInput. */
  toJSON(): { f: string[]; h: string[] } {
    return { f: this.#equation.f.map(S.format), h: this.#equation.h.map(S.format) };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `HyperellipticCurve(${this})`;
  }
}

function isSame(f: P.Polynomial, g: P.Polynomial): boolean {
  const same = (a: S.Scalar, b: S.Scalar): boolean =>
    a.p === b.p && a.precision === b.precision && S.mayBeZero(S.subtract(a, b));
  return f.length === g.length && f.every((c, i) => same(c, g[i]));
}

export const curveOf = (equation: Equation): HyperellipticCurve => construct(equation);

/** Reads and checks a curve. Every function takes the input itself too; a curve object saves reading it again. */
export function hyperellipticCurve(input: CurveInput): HyperellipticCurve {
  return input instanceof HyperellipticCurve ? input : curveOf(readEquation(input));
}

export function readEquation(input: unknown): Equation {
  const known = typeof input === "object" && input !== null ? unwrap(input) : undefined;
  return known ?? metered(() => completeSquare(readSides(input)));
}

function completeSquare({ f, h }: Sides): Equation {
  checkLimit("degree", Math.max(P.degree(f), 2 * P.degree(h)));
  const p = [...f, ...h].map((c) => checkSize(c).p).reduce(S.sharedPrime, undefined);
  const halfH = P.scale(h, S.HALF);
  const F = P.add(f, P.multiply(halfH, halfH));
  checkShape(F, h.length > 0 ? "f + h^2/4" : "f");
  const degree = P.degree(F);
  return { f, h, F, degree, genus: (degree - 1) >> 1, p, precision: Math.min(...F.map((c) => c.precision)) };
}

function checkShape(F: P.Polynomial, name: string): void {
  if (P.degree(F) < 3) {
    throw invalid(
      `The polynomial ${name} = ${show(P.format(F))} has degree below 3, so the curve has no genus above 0.`,
    );
  }
  if (S.mayBeZero(P.leading(F))) {
    throw invalid(
      `The leading coefficient of ${name} may be 0, so its degree is unknown. Drop that term or give more digits.`,
    );
  }
  if (hasRepeatedRoot(F)) {
    throw invalid(
      `The curve is singular: ${name} = ${show(P.format(F))} has a repeated root. Remove its square factor.`,
    );
  }
}

/**
 * No repeated root modulo one prime proves that there is none. The converse rests on a random prime of 128 bits, which
 * divides a discriminant within our limits with probability below 2^-90. It can only cause a refusal.
 */
function hasRepeatedRoot(F: P.Polynomial): boolean {
  const isWitness = (q: bigint): boolean =>
    F.every((c) => c.center.denominator % q !== 0n) &&
    P.leading(F).center.numerator % q !== 0n &&
    isSquarefree(residuesOf(F, q, 1), q);
  return !isWitness(32749n) && !isWitness(generatePrimeSync(128, { bigint: true }));
}
