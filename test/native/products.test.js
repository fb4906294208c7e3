import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { binding, instructionSets, matrixProduct, moduli, primeFrom, residues, resources } from "./kernel.js";

/** A random recurrence whose last n rows, or columns, are zero off the diagonal. */
function recurrence(size, n, lower, q, seed) {
  const matrix = (offset) => {
    const entries = residues(size * size, q, seed + offset);
    const entry = (i, j) => ((lower ? j : i) >= size - n && i !== j ? 0n : entries[i * size + j]);
    return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
  };
  return { constant: matrix(0), linear: matrix(1) };
}

function plainProduct({ constant, linear }, [a, b], q) {
  let product = constant.map((row, i) => row.map((_, j) => (i === j ? 1n : 0n)));
  for (let x = a + 1n; x <= b; x++) {
    const step = constant.map((row, i) => row.map((entry, j) => entry + x * linear[i][j]));
    product = matrixProduct(product, step, q);
  }
  return product;
}

const products = (job) => binding.startProducts({ ...resources, ...job }).result;

describe.each(instructionSets)("%s", (instructionSet) => {
  test("interval products agree with plain products", async () => {
    const jobs = fc.record({
      modulus: fc.constantFrom([67n, 3], [131n, 2], [257n, 12], ...moduli.slice(0, -1)),
      size: fc.integer({ min: 1, max: 3 }),
      n: fc.nat(2),
      lower: fc.boolean(),
      origin: fc.constantFrom(0n, 12345n, 2n ** 62n - 6000n),
      intervals: fc.array(fc.tuple(fc.bigInt(0n, 2500n), fc.bigInt(0n, 2500n)), { maxLength: 3 }),
      threads: fc.constantFrom(1, 2, 7),
      blockBits: fc.constantFrom(undefined, 0, 5, 6),
      seed: fc.nat(),
    });
    const property = fc.asyncProperty(jobs, async ({ modulus: [p, precision], size, n, lower, origin, ...job }) => {
      const q = p ** BigInt(precision);
      const matrices = recurrence(size, n, lower, q, job.seed);
      const intervals = job.intervals.map(([start, length]) => [origin + start, origin + start + length]);
      const found = await products({ ...job, ...matrices, p, precision, intervals, instructionSet });
      expect(found).toEqual(intervals.map((interval) => plainProduct(matrices, interval, q)));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("long dot products of long numbers carry in time", async () => {
    const [p, precision, size] = [1000003n, 330, 6];
    const q = p ** BigInt(precision);
    const job = { ...recurrence(size, 0, false, q, 1), p, precision, intervals: [[0n, 150n]], instructionSet };
    expect(await products(job)).toEqual([plainProduct(job, [0n, 150n], q)]);
  });

  test("Wilson's theorem holds at a large prime", async () => {
    const p = primeFrom(2n ** 36n);
    const job = { p, precision: 1, constant: [[0n]], linear: [[1n]], intervals: [[0n, p - 1n]], instructionSet };
    expect(await products({ ...job, threads: 2 })).toEqual([[[p - 1n]]]);
  });

  test("the length of a giant step, the threads and the memory never change a product", async () => {
    const [p, precision] = [100003n, 3];
    const cuts = [5n, 70001n, 70002n, 4000037n, 9999991n];
    const intervals = cuts.slice(1).map((end, i) => [cuts[i], end]);
    const job = { ...recurrence(3, 1, false, p ** 3n, 7), p, precision, intervals };
    const bySingleSteps = await products({ ...job, blockBits: 0 });
    const tunings = [{}, { blockBits: 5 }, { blockBits: 9, threads: 3 }, { blockBits: 12, threads: 16 }];
    for (const tuning of [...tunings, { memoryLimit: 600_000 }]) {
      expect(await products({ ...job, ...tuning, instructionSet })).toEqual(bySingleSteps);
    }
  });
});

test("a product past the square of p repeats with period p", async () => {
  const p = 131n;
  const matrices = recurrence(2, 0, false, p, 3);
  const period = plainProduct(matrices, [0n, p], p);
  let expected = period;
  for (let count = 1; count < 1000; count++) expected = matrixProduct(expected, period, p);
  const job = { ...matrices, p, precision: 1, intervals: [[0n, 1000n * p]], blockBits: 6 };
  expect(await products(job)).toEqual([expected]);
});

test("moduli too long for the vectors, and intervals far apart, still work", async () => {
  const [p, precision] = [2n ** 521n - 1n, 30];
  const q = p ** 30n;
  const intervals = [
    [2n ** 61n, 2n ** 61n + 9n],
    [0n, 7n],
    [3n, 3n],
  ];
  const matrices = recurrence(2, 0, false, q, 1);
  expect(await products({ ...matrices, p, precision, intervals })).toEqual(
    intervals.map((interval) => plainProduct(matrices, interval, q)),
  );
});
