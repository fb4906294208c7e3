import { Padic } from "coleman-integration";
import { primeAbove } from "../scripts/samples.js";

/**
 * x^(2g+1) + sum of (-1)^i (3i^2 + i + 1) x^i, which has the point (0, 1).
 * @param {number} genus @returns {bigint[]} constant term first
 */
export function benchmarkCurve(genus) {
  return [...Array.from({ length: 2 * genus + 1 }, (_, i) => BigInt((-1) ** i * (3 * i * i + i + 1))), 1n];
}

/** @param {number} bits @returns {bigint} */
export const primeAbovePower = (bits) => primeAbove(2n ** BigInt(bits));

/** Leprévost's curve, and the ends of the paper's example. Their difference is 29-torsion. */
export const LEPREVOST = {
  curve: ["1/16", "-1/4", "3/8", "3/4", "33/16", "1"],
  from: "(-1, 1)",
  to: "(0, 1/4)",
};

/** The integrals between those ends, which are rational. @param {bigint} p @param {number} precision */
export function leprevostIntegrals(p, precision) {
  return ["0", "0", "-11/58", "647/1392"].map((value) => Padic.from(value, p, precision));
}
