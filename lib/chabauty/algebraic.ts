// Recognises p-adic integers as algebraic numbers.
import { abs, gcd, log2, mod, power } from "../padic/integer.js";
import { scaled, toPadic } from "../padic/padic.js";
import * as P from "../padic/polynomial.js";
import { height, Rational, reconstruct } from "../padic/rational.js";
import { countRoots, isolateRoot, type Root } from "../padic/roots.js";
import * as S from "../padic/scalar.js";
import type { Work } from "../work.js";
import { shortRelation } from "./lattice.js";
import { clearDenominators } from "./rational-points.js";

/** A guess has a degree of at most `guess`. Beyond `factor`, reduction is too slow to factor a polynomial. */
const MOST_DEGREE = { guess: 6, factor: 14 };

/** A guess must be this many bits shorter than the digits that it explains, which chance seldom allows. */
const MARGIN_BITS = 24;

const fromIntegers = (f: readonly bigint[]): P.Polynomial => P.trim(f.map(S.integer));
const heightOf = (f: readonly bigint[]): number => Math.max(...f.map(log2));
const linear = (root: Rational): P.Polynomial => [S.negate(S.exact(root)), S.ONE];

/** The multiple with coprime integer coefficients and a positive leading one. */
export const primitive = (f: P.Polynomial): P.Polynomial => fromIntegers(clearDenominators(P.monic(f)).coefficients);

function approximate(root: Root, p: bigint, bits: number): [value: bigint, modulus: bigint] {
  const digits = Math.ceil(bits / log2(p)) + 1;
  return [scaled(toPadic(root.refine(digits), p, digits)), power(p, digits)];
}

/** The integral root of f, if it is rational. Then it is an integer of at most twice the height, over the leading coefficient. */
export function rationalRoot(f: P.Polynomial, root: Root, p: bigint): Rational | undefined {
  const { coefficients } = clearDenominators(f);
  const [value, modulus] = approximate(root, p, heightOf(coefficients) + 3);
  const lead = abs(coefficients[coefficients.length - 1]);
  const numerator = mod(value * lead + modulus / 2n, modulus) - modulus / 2n;
  const shared = gcd(numerator, lead);
  const candidate = S.exact(new Rational(numerator / shared, lead / shared));
  const isRoot = S.isExactZero(P.evaluate(f, candidate)) && S.mayBeZero(S.subtract(candidate, root.refine(0)));
  return isRoot ? candidate.center : undefined;
}

/**
 * The irreducible factor of f that has this integral root. A proper factor has a norm of at most 2^n |f| (Mignotte), so
 * then the short relation g has one of at most 2^(3n/2) |f|. The resultant of g and the factor is divisible by the modulus
 * and, by Hadamard's bound, smaller than it. So it is 0, and the factor divides g.
 */
export function* minimalFactor(given: P.Polynomial, root: Root, p: bigint): Work<P.Polynomial | undefined> {
  const rational = rationalRoot(given, root, p);
  if (rational) return linear(rational);
  if (P.degree(given) > MOST_DEGREE.factor) return undefined;
  for (let f = primitive(given); ; ) {
    const n = P.degree(f) - 1;
    if (n === 1) return f;
    const norm = heightOf(clearDenominators(f).coefficients) + Math.log2(n + 2) / 2;
    const [value, modulus] = approximate(root, p, n * (2.5 * n + 2 * norm));
    const shared = P.gcd(f, fromIntegers(yield* shortRelation(value, modulus, n)));
    if (shared.length === 1) return f;
    f = primitive(countRoots(shared, root.refine(0), p) > 0 ? shared : P.divide(f, shared).quotient);
  }
}

/** An irreducible polynomial with a root in the ball, if there is a strikingly small one. It is a guess at the number. */
export function* guessMinimalPolynomial(ball: S.Scalar, p: bigint): Work<P.Polynomial | undefined> {
  const [s, modulus, bits] = [ball.center.numerator, power(p, ball.precision), ball.precision * log2(p) - MARGIN_BITS];
  const fraction = reconstruct(s, modulus);
  if (fraction && 2 * height(fraction) < bits) return linear(fraction);
  const relation = yield* shortRelation(s, modulus, MOST_DEGREE.guess);
  const f = fromIntegers(relation);
  if (relation.length * (heightOf(relation) + 1) > bits || f.length < 2) return undefined;
  const root = isolateRoot(f, ball, p);
  return typeof root === "string"
    ? undefined
    : yield* minimalFactor(P.divide(f, P.gcd(f, P.derivative(f))).quotient, root, p);
}
