// Whatever a reader is given, the outcome is a result or a ColemanError.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ColemanError, colemanIntegral, hyperellipticCurve, liftX, Padic, tinyIntegrals } from "../../lib/index.js";
import { expectCode, seeded } from "../support/check.js";

const PIECES = [
  ..."x y z dx dy p 0 1 2 7 49 1/2 .5 1e3 + - * / ^ ( ) [ ] { } , : = ; O( O(7) O(7^3) O(7^-2) Mod( Pol( R![ $.1".split(
    " ",
  ),
  ..."x^5 y^2 ² ∞ − \\frac \\left( infinity HyperellipticCurve( EllipticCurve( [] \n".split(" "),
  ...[" ", " over ", " defined by ", "GF(7)"],
];

const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(""));

const formulas = (atoms: string[]): fc.Arbitrary<string> =>
  fc.letrec<{ formula: string }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...atoms, "0", "1", "2", "7", "O(7)", "O(7^0)", "(1 + O(7^3))"),
      fc.tuple(tie("formula"), fc.constantFrom(..."+-*/"), tie("formula")).map(([a, sign, b]) => `(${a} ${sign} ${b})`),
      fc.tuple(tie("formula"), fc.integer({ min: -2, max: 5 })).map(([a, k]) => `(${a})^${k}`),
    ),
  })).formula;

const junk = fc.oneof(
  soup,
  soup,
  fc.string({ unit: "binary" }),
  fc.anything({ withBigInt: true, withNullPrototype: true }),
);
const points = fc.oneof(
  fc.array(formulas([]), { minLength: 2, maxLength: 3 }),
  fc.constantFrom("infinity", "infinity+", "(0, 1)", "(-1, 0)", "(-1 + O(7), O(7))", "(1 : O(7) : O(7^2))"),
);
const curves = fc.constantFrom("x^5 + 1", "x^5 + 1 + O(7^2)", "y^2 + x*y = x^6 + 1", "49*x^6 + x^5 + 1");
const options = { p: 7, precision: 3 };

function survives<Input>(inputs: fc.Arbitrary<Input>, read: (input: never) => unknown): Promise<void> {
  const check = async (input: Input): Promise<void> => {
    try {
      await read(input as never);
    } catch (error) {
      if (!(error instanceof ColemanError)) throw error;
      expect(error.message.length).toBeLessThan(600);
    }
  };
  return fc.assert(fc.asyncProperty(inputs, check), seeded(1500));
}

test("curves", () =>
  survives(
    fc.oneof(
      junk,
      formulas(["x", "y"]).map((f) => `y^2 = x^5 + ${f}`),
    ),
    hyperellipticCurve,
  ));

test("numbers", () => survives(fc.oneof(junk, formulas([])), (x) => [liftX("x^5 + 1", x, options), Padic.parse(x)]));

test("points", () =>
  survives(fc.tuple(curves, fc.oneof(junk, points)), ([curve, point]: [string, never]) =>
    tinyIntegrals(curve, point, point, options),
  ));

test("forms", () =>
  survives(
    fc.tuple(
      curves,
      fc.oneof(
        junk,
        formulas(["x", "y"]).map((f) => `${f}*dx`),
      ),
      points,
    ),
    ([curve, form, to]: [string, never, never]) => colemanIntegral(curve, form, [0, 1], to, options),
  ));

test("options", () => {
  const keys = fc.constantFrom(
    "p",
    "precision",
    "algorithm",
    "forms",
    "threads",
    "memoryLimit",
    "signal",
    "onProgress",
  );
  return survives(fc.tuple(keys, junk), ([key, value]: [string, never]) => liftX("x^5 + 1", 0, { p: 7, [key]: value }));
});

test.each([
  ["nesting", `${"(".repeat(10 ** 4)}x`],
  ["signs", `${"-".repeat(10 ** 4)}x`],
  ["length", "x".repeat(2 ** 21)],
  ["terms", `${"x+".repeat(5e5)}1`],
  ["digits", `x^5 + ${"9".repeat(10 ** 5)}`],
  ["exponents", "x^5 + 1e999999999"],
  ["fractions", `x^5 + ${"3^99999/5^99999*".repeat(50)}1`],
  ["valuations", `x^5 + ${"(3^50000 + O(3^50001))*".repeat(40)}1`],
])("text with too much of %s meets a limit", (_, text) => expectCode(() => hyperellipticCurve(text), "LIMIT"));
