import { ColemanError, colemanIntegrals } from "coleman-integration";
import { benchmarkCurve, primeAbovePower } from "../curves.js";
import { bestTime, checkEqual } from "../measure.js";
import { paragraph, ratio, row, table, time } from "../report.js";

/** @typedef {import("../measure.js").Context} Context */

/** Genus, bits of p, and precisions on both sides of the one where the group law overtakes `vertical`. */
const JOBS = /** @type {const} */ ([
  [1, 20, [2, 10]],
  [2, 5, [10, 100, 300]],
  [2, 10, [10, 20, 40]],
  [2, 20, [3, 6, 12]],
  [2, 30, [1, 2, 3]],
  [3, 10, [10, 40]],
  [3, 24, [2, 4, 8]],
  [6, 16, [5, 10, 20]],
]);

const METHODS = /** @type {const} */ (["harvey", "vertical", "jacobian"]);

/** @param {unknown} error @returns {undefined} */
function skipUnsupported(error) {
  if (!(error instanceof ColemanError && error.code === "UNSUPPORTED")) throw error;
}

/** Checks the cost models. @param {Context} context @returns {Promise<void>} */
export async function choice(context) {
  paragraph("Integrals from infinity to (0, 1) by each method. A dash is a prime that is too small for `harvey`.");
  table(["g", "p", "N", ...METHODS.map((name) => `\`${name}\``), "`auto`", "`auto` / best"]);
  for (const [genus, bits, precisions] of context.quick ? JOBS.slice(0, 1) : JOBS) {
    const [curve, p] = [benchmarkCurve(genus), primeAbovePower(bits)];
    for (const precision of precisions) {
      const timed = (/** @type {"auto" | (typeof METHODS)[number]} */ algorithm) =>
        bestTime(context, () => colemanIntegrals(curve, "infinity", [0, 1], { p, precision, algorithm }));
      const runs = [];
      for (const method of METHODS) runs.push(await timed(method).catch(skipUnsupported));
      const auto = await timed("auto");
      const finished = runs.filter((run) => run !== undefined);
      for (const run of finished) checkEqual(run.value, auto.value, `the methods at p = ${p}, N = ${precision}`);
      const best = Math.min(...finished.map((run) => run.seconds));
      const times = [...runs, auto].map((run) => time(run?.seconds));
      row([genus, `2^${bits}`, precision, ...times, ratio(auto.seconds / best)]);
    }
  }
}
