import { isDeepStrictEqual } from "node:util";

/**
 * @typedef {object} Context
 * @property {boolean} quick small jobs, only to see that the benchmark works
 * @property {number} repeatSeconds for how long a job is repeated, by us and by the peers alike
 * @property {import("../scripts/sage.js").Sage | undefined} sage
 * @property {boolean} hasPari
 * @property {string} against the earlier commit to race
 * @property {string | undefined} jobs a file of Chabauty jobs to time instead of the built-in ones
 */

const MAX_RUNS = 2000;
/** The first run pays for fresh memory. So a job is run this often, unless that takes ten times `repeatSeconds`. */
const MIN_RUNS = 3;

/**
 * The least wall time of as many runs as fit into `repeatSeconds`, and at least one.
 * @template Value @param {Context} context @param {() => Promise<Value>} job
 * @returns {Promise<{ seconds: number, value: Value }>}
 */
export async function bestTime(context, job) {
  return (await race(context, [job]))[0];
}

/**
 * `bestTime` for each of several jobs. They take turns, so that a change in the machine's speed hits all alike.
 * @template Value @param {Context} context @param {(() => Promise<Value>)[]} jobs
 * @returns {Promise<{ seconds: number, value: Value }[]>}
 */
export async function race(context, jobs) {
  /** @type {{ seconds: number, value: Value }[]} */
  const best = [];
  for (let runs = 1, total = 0; ; runs++) {
    for (const [i, job] of jobs.entries()) {
      const started = performance.now();
      const value = await job();
      const taken = (performance.now() - started) / 1000;
      best[i] = { seconds: Math.min(best[i]?.seconds ?? Infinity, taken), value };
      total += taken / jobs.length;
    }
    if (runs === MAX_RUNS || total >= context.repeatSeconds * (runs < MIN_RUNS ? 10 : 1)) return best;
  }
}

/**
 * @template Value @param {string | undefined} name undefined leaves the choice as it is
 * @param {() => Promise<Value>} job @returns {Promise<Value>}
 */
export async function withInstructionSet(name, job) {
  const before = process.env.COLEMAN_ISA ?? "";
  process.env.COLEMAN_ISA = name ?? before;
  try {
    return await job();
  } finally {
    process.env.COLEMAN_ISA = before;
  }
}

/** @param {unknown} value @returns {unknown} nested lists with each entry as text */
const asText = (value) => (Array.isArray(value) ? value.map(asText) : String(value));

/**
 * A time counts only if the answer is right: a difference stops the benchmark.
 * @param {unknown} found @param {unknown} wanted @param {string} what @returns {void}
 */
export function checkEqual(found, wanted, what) {
  const [left, right] = [asText(found), asText(wanted)];
  if (isDeepStrictEqual(left, right)) return;
  throw new Error(`The answers differ: ${what}\n  ${JSON.stringify(left)}\n  ${JSON.stringify(right)}`);
}

/** @param {number[]} values @returns {number} */
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** @param {number[]} values @returns {number} */
export const geometricMean = (values) => Math.exp(mean(values.map(Math.log)));

/** The least-squares exponent e in y = c x^e. @param {[x: number, y: number][]} points @returns {number} */
export function fittedExponent(points) {
  const [xs, ys] = [points.map(([x]) => Math.log(x)), points.map(([, y]) => Math.log(y))];
  const [x0, y0] = [mean(xs), mean(ys)];
  return mean(xs.map((x, i) => (x - x0) * (ys[i] - y0))) / mean(xs.map((x) => (x - x0) ** 2));
}
