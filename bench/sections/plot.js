import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { frobeniusMatrix, kernelInfo } from "coleman-integration";
import { cacheFolder, root } from "../../scripts/project.js";
import { benchmarkCurve, primeAbovePower } from "../curves.js";
import { bestTime, checkEqual } from "../measure.js";
import { paragraph, row, table, time } from "../report.js";
import { logLogPlot } from "../svg.js";

/**
 * @typedef {import("../measure.js").Context} Context
 * @typedef {(p: bigint) => Promise<{ seconds: number, value: unknown }>} Contender
 */

const PRECISION = 3;
const BITS = [5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40];

/** @param {Context} context @returns {{ name: string, colour: string, run: Contender }[]} */
function contenders(context) {
  const { sage } = context;
  const job = { curve: benchmarkCurve(2), precision: PRECISION, repeatSeconds: context.repeatSeconds };
  /** @type {(algorithm: "harvey" | "vertical") => Contender} */
  const method = (algorithm) => (p) =>
    bestTime(context, () => frobeniusMatrix(job.curve, { p, precision: PRECISION, algorithm }));
  const ours = [
    { name: "coleman, harvey", colour: "#009e73", run: method("harvey") },
    { name: "coleman, vertical", colour: "#0072b2", run: method("vertical") },
  ];
  if (!sage) return ours;
  /** @type {(task: "frobenius" | "hypellfrob") => Contender} */
  const peer = (task) => async (p) => {
    const { seconds, result } = await sage.ask({ task, p, ...job });
    return { seconds, value: result };
  };
  return [
    { name: "Sage", colour: "#d55e00", run: peer("frobenius") },
    { name: "hypellfrob", colour: "#cc79a7", run: peer("hypellfrob") },
    ...ours,
  ];
}

/** Each contender goes on until one of its runs is slow. @param {Context} context @returns {Promise<void>} */
export async function plot(context) {
  const slowSeconds = context.quick ? 0.05 : 2;
  const series = contenders(context).map((one) => ({ ...one, points: /** @type {[number, number][]} */ ([]) }));
  const title = `The Frobenius matrix in genus 2, to ${PRECISION} digits (coleman on ${kernelInfo().threads} threads)`;
  paragraph(`${title}.`);
  table(["p", ...series.map(({ name }) => name)]);
  for (const bits of BITS) {
    const p = primeAbovePower(bits);
    const runs = [];
    for (const { run, points } of series) {
      const result = points.some(([, seconds]) => seconds > slowSeconds) ? undefined : await run(p);
      if (result) points.push([Math.log2(Number(p)), result.seconds]);
      runs.push(result);
    }
    const [first, ...others] = runs.filter((run) => run !== undefined);
    for (const other of others) checkEqual(other.value, first.value, `the plot at p = ${p}`);
    if (first) row([`2^${bits}`, ...runs.map((run) => time(run?.seconds))]);
  }
  const complete = context.sage && !context.quick;
  const path = join(complete ? join(root, "docs") : cacheFolder("bench"), "time-against-p.svg");
  writeFileSync(path, logLogPlot(title, series));
  console.error(`\nThe plot is in ${path}`);
}
