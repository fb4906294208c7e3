// Random curves over Q with bad reduction of every kind at small primes, and divisors on them.
import type { Mumford } from "../../lib/curve/divisor.js";
import { ColemanError } from "../../lib/index.js";
import { seededRandom } from "../../lib/jacobian/base.js";
import * as P from "../../lib/padic/polynomial.js";
import * as S from "../../lib/padic/scalar.js";
import { readEquation } from "../../lib/read/curve.js";

const polynomial = (f: readonly (bigint | number)[]): P.Polynomial => P.trim(f.map(S.integer));

/** Y^2 = v^2 + c u0 u1 u2, with pairs (u0, v) of degree `most`, and (u1, v). Its coefficients are rich in powers of q. */
export function nastyCurve(degree: number, q: bigint, seed: number, most = degree >> 1) {
  const random = seededRandom(seed);
  const below = (n: number) => Number(random(BigInt(n)));
  const coefficient = () => (random(9n) - 4n) * q ** random(4n);
  const leading = () => (random(2n) ? 1n : (1n + random(3n)) * q ** random(3n));
  const draw = (n: number) => polynomial([...Array.from({ length: n }, coefficient), leading()]);
  for (;;) {
    const [m, n] = [most, 1 + below(most)];
    const [u0, u1, u2, v] = [draw(m), draw(n), draw(degree - m - n), draw(below((degree >> 1) + 1))];
    const F = P.add(P.multiply(v, v), P.multiply(P.multiply(u0, u1), u2));
    const pairs: Mumford[] = [u0, u1].map((u) => ({ u: P.monic(u), v: P.divide(v, u).remainder }));
    try {
      if (P.gcd(u0, u1).length === 1 && pairs.every((pair) => pair.v.length > 0))
        return { equation: readEquation(P.format(F)), pairs, draw };
    } catch (error) {
      if (!(error instanceof ColemanError)) throw error;
    }
  }
}
