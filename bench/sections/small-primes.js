import { colemanData, frobeniusMatrix } from "coleman-integration";
import { primeAbove, unlessBad } from "../../scripts/samples.js";
import { benchmarkCurve } from "../curves.js";
import { bestTime, checkEqual } from "../measure.js";
import { checkAgainstPari, pariFrobenius } from "../pari.js";
import { against, paragraph, ratio, row, summary, table, time } from "../report.js";

/** @typedef {import("../measure.js").Context} Context */

/** Genus, p, precision. */
const PARI_GRID = [
  [2, 7, 20],
  [3, 11, 20],
  [2, 3, 100],
  [3, 131, 9],
  [3, 521, 9],
];

/** Genus and precision. */
const SWEEPS = [
  [2, 3],
  [3, 10],
];
/** PARI's time is linear in p, so it checks the sweep below this, and the paper's method does above. */
const PARI_LARGEST = 300n;

/** @type {import("../../scripts/sage.js").SagePoint} */
const POINT = [
  ["0", null],
  ["1", null],
];

/** @param {Context} context @returns {Promise<void>} */
export async function paperTable(context) {
  paragraph("Genus 3: the matrix and the primitives at one point, against `matrix_of_frobenius_hyperelliptic`.");
  table(["p", "N", "Sage", "coleman"]);
  const curve = benchmarkCurve(3);
  const ratios = [];
  for (const p of context.quick ? [131n] : [131n, 257n, 521n]) {
    for (const precision of context.quick ? [1, 3] : [1, 3, 5, 7, 9]) {
      const request = { curve, p, precision, points: [POINT], repeatSeconds: context.repeatSeconds };
      const peer = await context.sage?.ask({ task: "data", ...request });
      const { seconds, value } = await bestTime(context, () => colemanData(curve, [[0, 1]], { p, precision }));
      if (peer) {
        checkEqual(
          [value.frobenius, value.primitives],
          Object.values(Object(peer.result)),
          `p = ${p}, N = ${precision}`,
        );
        ratios.push(peer.seconds / seconds);
      }
      row([p, precision, time(peer?.seconds), against(seconds, peer?.seconds)]);
    }
  }
  summary(3, [ratios]);
}

/** @param {Context} context @returns {Promise<void>} */
export async function pariGrid(context) {
  paragraph("The Frobenius matrix of the benchmark curve, against `hyperellpadicfrobenius`.");
  paragraph("Where p is below the degree, PARI has another basis, and the characteristic polynomials are compared.");
  table(["g", "p", "N", "PARI", "2 threads", "1 thread"]);
  const columns = [2, 1].map((threads) => ({ threads, ratios: /** @type {number[]} */ ([]) }));
  for (const [genus, prime, precision] of PARI_GRID) {
    const [curve, p] = [benchmarkCurve(genus), BigInt(prime)];
    const peer = context.hasPari ? pariFrobenius(curve, p, precision, context.repeatSeconds) : undefined;
    const cells = [];
    for (const { threads, ratios } of columns) {
      const { seconds, value } = await bestTime(context, () => frobeniusMatrix(curve, { p, precision, threads }));
      if (peer) checkAgainstPari(value, peer.matrix, `genus ${genus}, p = ${p}, N = ${precision}`);
      if (peer) ratios.push(peer.seconds / seconds);
      cells.push(against(seconds, peer?.seconds));
    }
    row([genus, p, precision, time(peer?.seconds), ...cells]);
  }
  summary(
    4,
    columns.map(({ ratios }) => ratios),
  );
}

/** @param {Context} context @param {bigint[]} curve @param {bigint} p @param {number} precision */
async function checkedTime(context, curve, p, precision) {
  const briefly = { ...context, repeatSeconds: context.repeatSeconds / 4 };
  const ours = await unlessBad(bestTime(briefly, () => frobeniusMatrix(curve, { p, precision })));
  const what = `curve ${curve}, p = ${p}, N = ${precision}`;
  if (ours && p > PARI_LARGEST) {
    checkEqual(ours.value, await frobeniusMatrix(curve, { p, precision, algorithm: "harvey" }), what);
  } else if (ours && context.hasPari) {
    checkAgainstPari(ours.value, pariFrobenius(curve, p, precision, 0).matrix, what);
  }
  return ours?.seconds;
}

/** @param {Context} context @returns {Promise<void>} */
export async function sweep(context) {
  paragraph("The Frobenius matrix as p grows by steps of about √2. A dash is bad reduction.");
  table(["p", ...SWEEPS.map(([genus, precision]) => `g = ${genus}, N = ${precision}`)]);
  const steps = Array.from({ length: context.quick ? 18 : 35 }, (_, i) => Math.floor(2 ** (1 + i / 2)));
  const columns = SWEEPS.map(() => /** @type {{ p: bigint, seconds: number }[]} */ ([]));
  for (const p of new Set(steps.map(primeAbove))) {
    const cells = [];
    for (const [i, [genus, precision]] of SWEEPS.entries()) {
      const seconds = await checkedTime(context, benchmarkCurve(genus), p, precision);
      if (seconds !== undefined) columns[i].push({ p, seconds });
      cells.push(time(seconds));
    }
    row([p, ...cells]);
  }
  row(["worst against any larger p", ...columns.map(slowestBand)]);
}

/** @param {{ p: bigint, seconds: number }[]} times by increasing p @returns {string} */
function slowestBand(times) {
  const bumps = times.map(({ p, seconds }, i) => ({
    p,
    excess: seconds / Math.min(...times.slice(i).map((later) => later.seconds)),
  }));
  const { p, excess } = bumps.reduce((worst, bump) => (bump.excess > worst.excess ? bump : worst));
  return `${ratio(excess)} at ${p}`;
}
