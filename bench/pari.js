import { Padic } from "coleman-integration";
import { capture } from "../scripts/project.js";
import { checkEqual } from "./measure.js";

/**
 * PARI's hyperellpadicfrobenius, and its least time. gp's clock counts milliseconds, so each time is that of a
 * batch of runs that lasts a fifth of `repeatSeconds`.
 * @param {bigint[]} curve @param {bigint} p @param {number} precision @param {number} repeatSeconds
 * @returns {{ seconds: number, matrix: Padic[][] }}
 */
export function pariFrobenius(curve, p, precision, repeatSeconds) {
  const budget = Math.ceil(1000 * repeatSeconds);
  const input = [
    `Q = Polrev([${curve}]); best = oo; start = getwalltime();`,
    `until(getwalltime() - start >= ${budget}, t = getwalltime(); runs = 0;` +
      ` until(getwalltime() - t >= ${budget}/5, M = hyperellpadicfrobenius(Q, ${p}, ${precision}); runs++);` +
      " best = min(best, (getwalltime() - t) / runs));",
    "print(round(1000 * best));",
    'for(i = 1, #M, print(strjoin(M[i,], ";")));',
  ].join("\n");
  const lines = capture("gp", ["-q", "-f", "-s", "1G"], { input }).trim().split("\n");
  const matrix = lines.slice(1).map((line) => line.split(";").map((entry) => Padic.parse(entry)));
  return { seconds: Number(lines[0]) / 1e6, matrix };
}

/** @param {Padic[]} terms @returns {Padic} */
const sum = (terms) => terms.reduce((total, term) => total.add(term));

/** The traces of M, M^2, ..., which determine the characteristic polynomial. @param {Padic[][]} matrix */
function powerTraces(matrix) {
  const powers = [matrix];
  for (let k = 1; k < matrix.length; k++) {
    powers.push(powers[k - 1].map((row) => row.map((_, j) => sum(row.map((entry, i) => entry.mul(matrix[i][j]))))));
  }
  return powers.map((power) => sum(power.map((row, i) => row[i])));
}

/**
 * For p below the degree PARI's matrix is a conjugate of ours, so there only the traces can be compared.
 * @param {Padic[][]} ours @param {Padic[][]} theirs @param {string} what @returns {void}
 */
export function checkAgainstPari(ours, theirs, what) {
  if (ours[0][0].p > ours.length) return checkEqual(ours, theirs, what);
  const [left, right] = [powerTraces(ours), powerTraces(theirs)];
  checkEqual(
    left.map((trace, k) => trace.truncate(right[k].precision)),
    right.map((trace, k) => trace.truncate(left[k].precision)),
    what,
  );
}
