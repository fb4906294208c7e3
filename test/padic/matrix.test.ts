import fc from "fast-check";
import { expect, test } from "vitest";
import { Padic } from "../../lib/index.js";
import { factorize, isInvertibleMod, reversedCharpoly } from "../../lib/padic/matrix.js";
import { finish } from "../../lib/work.js";
import { seeded } from "../support/check.js";
import { evaluate } from "../support/random.js";

const matrices = fc.integer({ min: 1, max: 5 }).chain((size) => {
  const length = { minLength: size, maxLength: size };
  return fc.array(fc.array(fc.bigInt(-30n, 30n), length), length);
});

/** By expansion along the first row. */
function determinant([first, ...rest]: bigint[][]): bigint {
  if (!first) return 1n;
  const minor = (j: number) => determinant(rest.map((row) => row.toSpliced(j, 1)));
  return first.reduce((sum, entry, j) => sum + (j % 2 === 0 ? entry : -entry) * minor(j), 0n);
}

test("elimination gives digits of the determinant and of the solution", () => {
  fc.assert(
    fc.property(matrices, fc.integer({ min: 1, max: 9 }), (rows, precision) => {
      const number = (n: bigint) => Padic.from(n, 3, precision);
      const [exact, factors] = [determinant(rows), finish(factorize(rows.map((row) => row.map(number))))];
      expect(finish(isInvertibleMod(rows, 3n))).toBe(exact % 3n !== 0n);
      if (!factors) return void expect(number(exact).isZero()).toBe(true);
      expect(factors.determinant.equals(exact)).toBe(true);
      for (const [j, value] of finish(factors.solve(rows.map(() => number(1n)))).entries()) {
        expect(value.equals(`(${determinant(rows.map((row) => row.with(j, 1n)))})/(${exact})`)).toBe(true);
      }
    }),
    seeded(400),
  );
});

test("the characteristic polynomial has the values of a determinant", () => {
  fc.assert(
    fc.property(matrices, fc.bigInt(-99n, 99n), (rows, T) => {
      const exact = determinant(rows.map((row, i) => row.map((entry, j) => (i === j ? 1n : 0n) - T * entry)));
      expect((evaluate(finish(reversedCharpoly(rows, 3n, 4)), T) - exact) % 81n).toBe(0n);
    }),
    seeded(400),
  );
});
