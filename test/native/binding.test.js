import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { binding, resources } from "./kernel.js";

const frobenius = { method: "vertical", p: 101n, precision: 2, curve: [1n, 2n, 0n, 1n], xs: [0n], ...resources };
const matrix = [
  [1n, 2n],
  [3n, 4n],
];
const products = { p: 101n, precision: 2, constant: matrix, linear: matrix, intervals: [[1n, 90n]], ...resources };
const probe = { operation: "multiply", p: 101n, precision: 2, left: [1n], right: [2n], ...resources };
const longJob = { ...frobenius, p: 2n ** 45n + 59n, threads: 2, memoryLimit: 2e8 };

const validArguments = {
  estimateFrobenius: { ...frobenius, degree: 3, points: 1 },
  startFrobenius: frobenius,
  estimateProducts: products,
  startProducts: products,
  probe,
};

async function codeOf(call) {
  try {
    await call()?.result;
    return "none";
  } catch (error) {
    return error.code;
  }
}

test.each([
  [{ p: 2n }, "INVALID_INPUT"],
  [{ p: 101 }, "INVALID_INPUT"],
  [{ p: 2n ** 89n - 1n }, "LIMIT"],
  [{ precision: 0 }, "INVALID_INPUT"],
  [{ precision: 1e9 }, "LIMIT"],
  [{ curve: [1n, 2n, 1n] }, "INVALID_INPUT"],
  [{ curve: [1n, -2n, 0n, 1n] }, "INVALID_INPUT"],
  [{ curve: [1n, 2n, 0n, 101n] }, "INVALID_INPUT"],
  [{ curve: [0n, 0n, 1n, 1n] }, "INVALID_INPUT"],
  [{ curve: [0n, 2n, 0n, 1n] }, "INVALID_INPUT"],
  [{ method: "harvey", curve: [1n, 2n, 0n, 3n] }, "UNSUPPORTED"],
  [{ method: "harvey", curve: [1n, 2n, 0n, 0n, 1n] }, "UNSUPPORTED"],
  [{ method: "harvey", precision: 18 }, "UNSUPPORTED"],
  [{ instructionSet: "mmx" }, "UNSUPPORTED"],
  [{ threads: 0 }, "INVALID_INPUT"],
  [{ memoryLimit: 1 }, "LIMIT"],
])("%o is refused as %s", async (change, code) => {
  expect(await codeOf(() => binding.startFrobenius({ ...frobenius, ...change }))).toBe(code);
});

test.each(Object.keys(validArguments))(
  "no argument of %s gives anything but a result or a coded error",
  async (name) => {
    const valid = validArguments[name];
    const integer = fc.oneof(fc.bigInt(-2n, 300n), fc.bigInt(0n, 2n ** 70n));
    const value = fc.oneof(
      fc.anything({ withBigInt: true, withTypedArray: true, withSparseArray: true, maxDepth: 2 }),
      fc.integer({ min: -1, max: 70 }),
      fc.constantFrom("harvey", "portable", "dot", "laneInvert", "middleProduct", "spectrum", Infinity, 2 ** 53),
      integer,
      fc.array(integer, { maxLength: 9 }),
      fc.array(fc.array(integer, { minLength: 2, maxLength: 2 }), { maxLength: 3 }),
    );
    const key = fc.constantFrom(...Object.keys(valid), "blockBits", "thrifty", "instructionSet");
    const changed = fc.dictionary(key, value, { minKeys: 1, maxKeys: 2 }).map((change) => ({ ...valid, ...change }));
    const property = fc.asyncProperty(fc.oneof({ arbitrary: changed, weight: 20 }, value), async (argument) => {
      const code = await codeOf(() => {
        const run = binding[name](argument);
        if (run.abort) setTimeout(run.abort, 2);
        return run;
      });
      // A composite p breaks the caller's promise, and may fail one of the kernel's own checks.
      expect(["none", "INVALID_INPUT", "UNSUPPORTED", "LIMIT", "ABORTED", "INTERNAL"]).toContain(code);
    });
    await fc.assert(property, { seed: 7, numRuns: 1500 });
  },
);

test("an exception from a getter passes through", () => {
  const thrown = new RangeError("from the getter");
  const job = {
    ...frobenius,
    get xs() {
      throw thrown;
    },
  };
  expect(() => binding.startFrobenius(job)).toThrow(thrown);
});

test.each(["vertical", "harvey"])(
  "a long %s job leaves the event loop free, reports progress and stops",
  async (method) => {
    const run = binding.startFrobenius({ ...longJob, method });
    while (run.progress() === 0) await sleep(5);
    const earlier = run.progress();
    while (run.progress() === earlier) await sleep(5);
    expect(run.progress()).toBeGreaterThan(earlier);
    run.abort();
    await expect(run.result).rejects.toMatchObject({ code: "ABORTED" });
    expect(run.progress()).toBeLessThan(0.9);
  },
);

test("the progress of a finished job is near its end", async () => {
  const run = binding.startFrobenius({ ...frobenius, p: 2n ** 31n - 1n });
  await run.result;
  expect(run.progress()).toBeGreaterThan(0.8);
});
