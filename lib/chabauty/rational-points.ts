// Rational points, exactly: the points over a rational x, and a search for those of small height.
import type { Equation } from "../curve/curve.js";
import { goodPrimes } from "../curve/model.js";
import { gcd, mod } from "../padic/integer.js";
import * as P from "../padic/polynomial.js";
import { exactSqrt, Rational } from "../padic/rational.js";
import * as S from "../padic/scalar.js";
import type { Work } from "../work.js";

/** A point of the projective line. The denominator of infinity is 0, and its numerator 1. */
export type Abscissa = Rational;

/** [x, y] as text, or "infinity", with a sign on a model of even degree. */
export type RationalPoint = string | [x: string, y: string];

export const pointText = (point: RationalPoint): string =>
  typeof point === "string" ? point : `(${point.join(", ")})`;

export const INFINITY: Abscissa = new Rational(1n, 0n);

/** The rational points over x: "infinity+" before "infinity-", and the lesser y first. */
export function pointsOver({ F, h, degree }: Equation, x: Abscissa): RationalPoint[] {
  if (x.denominator === 0n) {
    if (degree % 2 === 1) return ["infinity"];
    return exactSqrt(P.leading(F).center) ? ["infinity+", "infinity-"] : [];
  }
  const root = exactSqrt(P.evaluate(F, S.exact(x)).center);
  if (!root) return [];
  const middle = S.multiply(P.evaluate(h, S.exact(x)), S.negate(S.HALF));
  const ordinates = root.numerator === 0n ? [middle] : [S.subtract, S.add].map((move) => move(middle, S.exact(root)));
  return ordinates.map((y) => [`${x}`, S.format(y)]);
}

/** Without repeats: infinity first, and then in increasing order. */
export function sortedAbscissae(all: readonly Abscissa[]): Abscissa[] {
  const distinct = [...new Map(all.map((x) => [`${x}`, x])).values()];
  const finite = distinct.filter((x) => x.denominator !== 0n);
  finite.sort((a, b) => (a.numerator * b.denominator < b.numerator * a.denominator ? -1 : 1));
  return finite.length < distinct.length ? [INFINITY, ...finite] : finite;
}

/** The coefficients of an exact polynomial, times their least common denominator. */
export function clearDenominators(f: P.Polynomial): { coefficients: bigint[]; denominator: bigint } {
  const denominator = f.reduce((lcm, { center }) => (lcm * center.denominator) / gcd(lcm, center.denominator), 1n);
  return { coefficients: f.map(({ center }) => (center.numerator * denominator) / center.denominator), denominator };
}

/** For each b, the bits of the a from -height on at which the binary form is a square modulo q. */
function sieveModulo(form: readonly bigint[], q: number, height: number): (b: number) => Int32Array {
  const coefficients = form.map((c) => Number(mod(c, BigInt(q))));
  const squares = new Set(Array.from({ length: q }, (_, y) => (y * y) % q));
  const known: Int32Array[] = [];
  const pattern = (b: number): Int32Array => {
    const passes = Array.from({ length: q }, (_, offset) => {
      const a = (offset + (q - 1) * height) % q;
      let value = 0;
      for (let i = form.length - 1, weight = 1; i >= 0; i--, weight = (weight * b) % q) {
        value = (value * a + coefficients[i] * weight) % q;
      }
      return squares.has(value);
    });
    const words = new Int32Array((height >> 4) + 1);
    for (let w = 0; w < words.length; w++) {
      if (w >= q) words[w] = words[w - q];
      else for (let bit = 0; bit < 32; bit++) if (passes[(32 * w + bit) % q]) words[w] |= 1 << bit;
    }
    return words;
  };
  return (b) => {
    known[b % q] ??= pattern(b % q);
    return known[b % q];
  };
}

/** The x = a/b with |a| and b at most `height` that have a rational point over them. */
export function* searchAbscissae(equation: Equation, height: number): Work<Abscissa[]> {
  const { coefficients, denominator } = clearDenominators(equation.F);
  const form = Array.from({ length: 2 * equation.genus + 3 }, (_, i) => (coefficients[i] ?? 0n) * denominator);
  // Each good prime about halves the candidates.
  const sieves = Array.from(goodPrimes(equation, 2 * Math.log2(height)), (q) => sieveModulo(form, Number(q), height));
  const found = pointsOver(equation, INFINITY).length > 0 ? [INFINITY] : [];
  for (let b = 1; b <= height; b++) {
    const patterns = sieves.map((sieve) => sieve(b));
    for (let w = 0; w < patterns[0].length; w++) {
      let bits = -1;
      for (let k = 0; bits !== 0 && k < patterns.length; k++) bits &= patterns[k][w];
      for (; bits !== 0; bits &= bits - 1) {
        const a = 32 * w + 31 - Math.clz32(bits & -bits) - height;
        const x = new Rational(BigInt(a), BigInt(b));
        if (a > height || gcd(x.numerator, x.denominator) !== 1n) continue;
        if (pointsOver(equation, x).length > 0) found.push(x);
        yield;
      }
    }
    yield;
  }
  return found;
}
