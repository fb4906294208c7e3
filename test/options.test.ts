import { expect, test } from "vitest";
import { colemanIntegrals, frobeniusMatrix, intervalProducts, type Options } from "../lib/index.js";
import { readBytes } from "../lib/options.js";
import { expectCode } from "./support/check.js";

const LEPREVOST = ["1/16", "-1/4", "3/8", "3/4", "33/16", 1];

test.each<[unknown, string]>([
  [undefined, "INVALID_INPUT"],
  [{}, "INVALID_INPUT"],
  [{ p: 7, precison: 3 }, "INVALID_INPUT"],
  [{ p: 2 ** 61 - 1 }, "INVALID_INPUT"],
  [{ p: "15/2" }, "INVALID_INPUT"],
  [{ p: 1 }, "NOT_PRIME"],
  [{ p: -7 }, "NOT_PRIME"],
  [{ p: 3215031751 }, "NOT_PRIME"],
  [{ p: 2 }, "UNSUPPORTED"],
  [{ p: "2^89 - 1" }, "LIMIT"],
  [{ p: "2^4423 - 1" }, "LIMIT"],
  [{ p: 7, precision: 0 }, "INVALID_INPUT"],
  [{ p: 7, precision: 1.5 }, "INVALID_INPUT"],
  [{ p: 7, precision: 10001 }, "LIMIT"],
  [{ p: "2^31 - 1", precision: 5000 }, "LIMIT"],
  [{ p: 7, algorithm: "kedlaya" }, "INVALID_INPUT"],
  [{ p: 7, forms: "some" }, "INVALID_INPUT"],
  [{ p: 7, threads: 0 }, "INVALID_INPUT"],
  [{ p: 7, memoryLimit: "lots" }, "INVALID_INPUT"],
  [{ p: "2^45 + 59", memoryLimit: "1kB" }, "LIMIT"],
  [{ p: 7, signal: {} }, "INVALID_INPUT"],
  [{ p: 7, onProgress: true }, "INVALID_INPUT"],
])("the options %j are refused", (options, code) =>
  expectCode(() => frobeniusMatrix(LEPREVOST, options as Options), code as never),
);

test("sizes of memory", () => {
  expect(["2GB", "2 GiB", "2g", "1.5MB", "4096", 7].map(readBytes)).toEqual([2e9, 2 ** 31, 2 ** 31, 1.5e6, 4096, 7]);
});

test("progress never falls and ends at 1, even when an anomalous prime takes a second run", async () => {
  const seen: number[] = [];
  await colemanIntegrals(LEPREVOST, [-1, 1], [0, "1/4"], { p: 29, onProgress: (fraction) => seen.push(fraction) });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.indexOf(1)).toBe(seen.length - 1);
  expect(seen.length).toBeGreaterThan(2);
});

test("an aborted call rejects with the signal's reason", async () => {
  const reason = new Error("stop");
  await expect(frobeniusMatrix(LEPREVOST, { p: 7, signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  const running = frobeniusMatrix(LEPREVOST, { p: "2^45 + 59", precision: 1, signal: AbortSignal.timeout(20) });
  await expect(running).rejects.toMatchObject({ name: "TimeoutError" });
});

test("interval products give Wilson's theorem, and multiply from left to right", async () => {
  const p = 2n ** 31n - 1n;
  expect(await intervalProducts({ constant: [[0]], linear: [[1]] }, [[0, p - 1n]], { p, precision: 1 })).toEqual([
    [[p - 1n]],
  ]);
  const recurrence = {
    constant: [
      [0, 1],
      [-1, 0],
    ],
    linear: [
      [1, 0],
      [0, 0],
    ],
  };
  const products = await intervalProducts(
    recurrence,
    [
      [1, 3],
      [4, 4],
    ],
    { p: 7, precision: 2 },
  );
  expect(products).toEqual([
    [
      [5n, 2n],
      [46n, 48n],
    ],
    [
      [1n, 0n],
      [0n, 1n],
    ],
  ]);
});

test("interval products check their input", async () => {
  const run = (constant: unknown, interval: unknown) => () =>
    intervalProducts({ constant, linear: [[1]] } as never, [interval] as never, { p: 7 });
  await expectCode(run([[1, 2]], [0, 1]), "INVALID_INPUT", /square/);
  await expectCode(run([["1/7"]], [0, 1]), "INVALID_INPUT", /integral/);
  await expectCode(run([["1 + O(7)"]], [0, 1]), "INVALID_INPUT", /precision/);
  await expectCode(run([[1]], [2, 1]), "INVALID_INPUT", /a <= b/);
  await expectCode(run([[1]], [0, 2n ** 62n]), "LIMIT");
});
