// Seeded random input for the benchmark and for compare:sage.
import { checkPrimeSync, createHash } from "node:crypto";
import { ColemanError } from "coleman-integration";

/** @typedef {(low: number, high: number) => number} Random an integer from low to high, both included */

/** @param {string} seed @returns {Random} */
export function seededRandom(seed) {
  let draws = 0;
  return (low, high) => {
    const bits = createHash("sha256").update(`${seed}/${draws++}`).digest().readUIntLE(0, 6);
    return low + (bits % (high - low + 1));
  };
}

/** @param {bigint | number} bound @returns {bigint} the first prime above it */
export function primeAbove(bound) {
  let p = BigInt(bound) + 1n;
  while (!checkPrimeSync(p)) p++;
  return p;
}

/**
 * A monic polynomial of degree 2g + 1 whose constant term is 1, so that (0, 1) is on its curve.
 * @param {Random} random @param {number} genus @param {number} height @returns {bigint[]} constant term first
 */
export function randomCurve(random, genus, height) {
  return [1n, ...Array.from({ length: 2 * genus }, () => BigInt(random(-height, height))), 1n];
}

/**
 * @template Value @param {Promise<Value>} job
 * @returns {Promise<Value | undefined>} undefined where the curve has bad reduction
 */
export async function unlessBad(job) {
  try {
    return await job;
  } catch (error) {
    if (error instanceof ColemanError && error.code === "BAD_REDUCTION") return undefined;
    throw error;
  }
}
