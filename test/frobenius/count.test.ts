import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { modelAt } from "../../lib/curve/model.js";
import { weilPolynomials, withFewDigits, withNoDigit } from "../../lib/frobenius/count.js";
import { frobeniusPolynomial, kernelInfo } from "../../lib/index.js";
import { runSearch } from "../../lib/kernel/index.js";
import { isPrime } from "../../lib/padic/prime.js";
import { readEquation } from "../../lib/read/curve.js";
import { expectCode, seeded } from "../support/check.js";
import { choices, evaluate, sampleOf } from "../support/random.js";

const AUTO = { algorithm: "auto", run: {} } as const;

const byMatrix = (curve: string | bigint[], p: bigint) => frobeniusPolynomial(curve, { p, algorithm: "vertical" });

function primesFrom(start: bigint, count: number): bigint[] {
  const primes = [];
  for (let q = start | 1n; primes.length < count; q += 2n) if (isPrime(q)) primes.push(q);
  return primes;
}

/** Holds every search that applies equal to the full matrix, and returns how many of them decided, and how many ran. */
async function compare(curve: string | bigint[], p: bigint): Promise<[decided: number, ran: number]> {
  const model = modelAt(readEquation(curve), p);
  const expected = await byMatrix(curve, p);
  const searches = [withNoDigit(model, {}), withFewDigits(model, AUTO)].filter((way) => way && way.seconds < 1);
  const found = (await Promise.all(searches.map((way) => way?.run()))).filter(Boolean);
  for (const each of [...found, await frobeniusPolynomial(curve, { p })])
    expect(each, `${curve} at ${p}`).toEqual(expected);
  return [found.length, searches.length];
}

test.each([
  [[3, 5, 7, 11, 13, 59, 61], [3, 4, 5, 6], 100, 1],
  [[3, 5, 7, 11, 13, 41], [7, 8], 60, 0.8],
  [[151, 157, 4001, 4099, 65537, 1000003], [3, 4, 5, 6], 150, 1],
  [[151, 157, 1009, 4099, 65537], [7, 8], 40, 1],
  [[151, 1009, 10007], [9, 10, 11, 12], 20, 1],
])("at %j in degree %j, a search gives what the full matrix gives", async (primes, degrees, runs, share) => {
  const total = [0, 0];
  const property = fc.asyncProperty(choices(primes, degrees, ["monic", "any", "divisible"]), async (choice) => {
    const { p, F } = sampleOf(choice);
    for (const [i, n] of (await compare(F, p)).entries()) total[i] += n;
  });
  await fc.assert(property, seeded(runs));
  expect(total[0]).toBeGreaterThanOrEqual(share * Math.max(total[1], runs));
});

test.each([
  ...["x^3 + 1", "x^3 - x", "3*x^4 + 3", "x^3 - 35*x + 98"],
  ...["x^5 + 1", "x^5 - x", "x^6 + 1", "3*x^6 + 3", "x^6 - 5*x^4 - 5*x^2 + 1", "x^6 + 10*x^3 + 1"],
  ...["x^7 + 1", "x^7 - x", "x^8 + 1", "x^8 + 14*x^4 + 1", "x^9 + x", "x^10 + 1"],
])("so it does on y^2 = %s, which has extra automorphisms", async (curve) => {
  let decided = 0;
  for (const p of [...primesFrom(50n, 10), ...primesFrom(4080n, 8)]) decided += (await compare(curve, p))[0];
  expect(decided).toBeGreaterThan(0);
});

// The curve has complex multiplication by i, and Frobenius is a + bi for p = a^2 + b^2, with a - 1 = b modulo 4.
// For a = 1 the group is (Z/b)^2, which leaves four or five candidates, and only the twist can decide.
test.each([2n ** 20n, 2n ** 31n + 2n ** 29n, 2n ** 32n - 2n ** 20n, 2n ** 35n])(
  "genus 1 near the square of %s",
  async (start) => {
    for (const a of [1n, -12345679n]) {
      let b = start;
      while (!isPrime(a * a + b * b)) b += 4n;
      const p = a * a + b * b;
      expect(await frobeniusPolynomial("x^3 - x", { p })).toEqual([p, -2n * a, 1n]);
    }
  },
);

test("many primes at once give what each gives alone, and nothing where the equation is bad", async () => {
  const primes = [...primesFrom(3n, 45), ...primesFrom(4000n, 5)];
  for (const curve of ["y^2 + y = x^3 - x", "x^5/7 - x + 1", "5*x^6 + x^5 + 1"]) {
    const equation = readEquation(curve);
    for (const threads of [1, 3]) {
      const all = await weilPolynomials(equation, primes, { ...AUTO, run: { threads } });
      for (const [i, p] of primes.entries()) {
        const isGood = await byMatrix(curve, p).then(
          () => !modelAt(equation, p).change,
          () => false,
        );
        expect(all[i], `${curve} at ${p}`).toEqual(isGood ? await byMatrix(curve, p) : undefined);
      }
      expect(all.filter(Boolean).length).toBeGreaterThan(40);
    }
  }
});

// The primes lie on both sides of whole vectors and whole chunks of values.
test.each(kernelInfo().instructionSets)("the sums of the character are right on %s", async (name) => {
  vi.stubEnv("COLEMAN_ISA", name);
  expect(kernelInfo().instructionSet).toBe(name);
  for (const degree of [3, 4, 5, 6, 7, 8]) {
    const curve = `3*x^${degree} + x^2 - 2*x + 2`;
    for (const p of [17n, 31n, 127n, 131n, 257n, ...(degree < 7 ? [2039n, 2053n, 3989n, 4099n, 8209n] : [])]) {
      const found = await withNoDigit(modelAt(readEquation(curve), p), {}).run();
      expect(found, `${curve} at ${p}`).toEqual(await byMatrix(curve, p));
    }
  }
});

test("the memory limit changes the time of a search, and not its answer", async () => {
  const [p] = primesFrom(2n ** 56n, 1);
  const expected = await frobeniusPolynomial("x^3 + x + 7", { p });
  const search = withNoDigit(modelAt(readEquation("x^3 + x + 7"), p), { memoryLimit: 2 ** 16 });
  expect(await search.run()).toEqual(expected);
});

test("a long search reports its progress, and stops on an abort", async () => {
  const [controller, [p]] = [new AbortController(), primesFrom(2n ** 110n, 1)];
  const onProgress = (fraction: number) => fraction > 0 && fraction < 1 && controller.abort("enough");
  const options = { p, signal: controller.signal, onProgress, memoryLimit: 2 ** 26 };
  await expect(frobeniusPolynomial("x^3 + x + 7", options)).rejects.toBe("enough");
});

// Over small fields the rare cases are common: zero coefficients, short classes, and classes of small order.
test("among many candidates, a search never drops the true one", async () => {
  let decided = 0;
  const curves = choices([5, 7, 11, 13], [3, 4, 5, 6, 7, 8, 9, 10], ["any", "divisible"]);
  const property = fc.asyncProperty(curves, async (choice) => {
    const { p, F, genus, draw } = sampleOf(choice);
    const L = await byMatrix(F, p);
    const [order, twist] = [evaluate(L, 1n), evaluate(L, -1n)];
    const k = (draw(0, 200) % order) % twist;
    const family = { order: order - k, twist: twist - (-1n) ** BigInt(genus) * k, count: k + draw(1, 200) };
    const found = await runSearch({ p, curve: F, step: 1n, families: [family] }, {});
    if (found.length > 0) expect(found).toEqual([0n, k]);
    decided += found.length / 2;
  });
  await fc.assert(property, seeded(300));
  expect(decided).toBeGreaterThan(150);
});

test("a search among false candidates is an error", async () => {
  const order = (await byMatrix("x^5 - x + 1", 1009n)).reduce((a, b) => a + b);
  const job = { p: 1009n, curve: [1n, -1n, 0n, 0n, 0n, 1n], step: 1n };
  const families = [{ order: order + 1n, twist: 1n, count: 100n }];
  await expectCode(() => runSearch({ ...job, families }, {}), "UNSUPPORTED", /No candidate/);
});
