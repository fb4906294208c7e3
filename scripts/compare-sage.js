// Puts jobs through both coleman and Sage, and reports each difference.
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { ColemanError, frobeniusPolynomial, liftX, Padic } from "coleman-integration";
import { entries } from "../dist/cli/batch/entries.js";
import { JobReader } from "../dist/cli/batch/jobs.js";
import { toJson } from "../dist/cli/formats.js";
import { runJob } from "../dist/cli/tasks.js";
import { isInstalled, main } from "./project.js";
import { HOW_TO_INSTALL, Sage, SageError } from "./sage.js";
import { requestFor } from "./sage-request.js";
import { primeAbove, randomCurve, seededRandom, unlessBad } from "./samples.js";

/** @typedef {import("../dist/cli/batch/jobs.js").Assignment} Assignment */

/** @param {string} seed @param {number} count @returns {AsyncGenerator<Assignment>} */
async function* randomJobs(seed, count) {
  const random = seededRandom(seed);
  for (let i = 1; i <= count; ) {
    const curve = randomCurve(random, random(1, 3), 50).map(String);
    const options = { p: String(primeAbove(random(8, 60))), precision: random(1, 4) };
    const [to = "infinity"] = liftX(curve, random(1, 100), options);
    const tasks = [
      { task: "integrals", from: [0, 1], to },
      { task: "data", points: [[0, 1]] },
      { task: "integrals", from: "infinity", to },
      { task: "frobenius", p: String(primeAbove(random(100, 10 ** 6))) },
      { task: "zeta", p: String(primeAbove(random(100, 10 ** 5))) },
    ];
    const job = { curve, ...options, ...tasks[(i - 1) % tasks.length] };
    if (await unlessBad(frobeniusPolynomial(curve, { p: job.p }))) yield { label: { id: String(i++) }, job };
  }
}

/** @param {string} path @returns {AsyncGenerator<Assignment>} */
async function* fileJobs(path) {
  const reader = new JobReader(false);
  for await (const entry of entries(createReadStream(path))) yield reader.read(entry);
}

/**
 * P-adics are compared as far as both are known, but one of which Sage knows no digit confirms nothing.
 * @param {unknown} ours @param {unknown} theirs @param {string} place @returns {string[]}
 */
function differences(ours, theirs, place) {
  if (typeof ours === "object" || typeof theirs === "object") {
    const [left, right] = [Object(ours), Object(theirs)];
    return Object.keys({ ...left, ...right }).flatMap((key) => differences(left[key], right[key], `${place}[${key}]`));
  }
  if (ours === theirs) return [];
  if (typeof ours === "string" && typeof theirs === "string" && theirs.includes("O(")) {
    const known = Padic.parse(theirs);
    if (known.precision < 1) throw new SageError(`Sage lost all its digits of ${place}.`);
    if (known.equals(ours)) return [];
  }
  return [`${place}: coleman has ${ours}, and Sage has ${theirs}`];
}

/** @param {Sage} sage @param {Assignment} assignment @returns {Promise<["agree" | "differ" | "skipped", string]>} */
async function compare(sage, assignment) {
  try {
    if ("error" in assignment) throw assignment.error;
    const request = requestFor(assignment.job);
    const ours = JSON.parse(toJson(await runJob({ ...assignment.job, forms: "all" })));
    const found = differences(ours, (await sage.ask(request)).result, "result");
    return found.length === 0 ? ["agree", ""] : ["differ", [toJson(assignment.job), ...found].join("\n  ")];
  } catch (error) {
    if (error instanceof ColemanError) return ["skipped", `coleman says: ${error.message}`];
    if (error instanceof SageError) return ["skipped", error.message];
    throw error;
  }
}

const USAGE = `Usage: npm run compare:sage -- [--count 30] [--seed 1]    random curves
       npm run compare:sage -- jobs.jsonl                 a file of jobs, as for coleman batch`;

await main(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      count: { type: "string", default: "30" },
      seed: { type: "string", default: "1" },
      help: { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE);
  if (!isInstalled("sage")) throw new Error(`Sage is not on the PATH. ${HOW_TO_INSTALL}`);
  const files = positionals.map((path) => fileJobs(resolve(process.env.INIT_CWD ?? ".", path)));
  const tally = { agree: 0, differ: 0, skipped: 0 };
  const sage = new Sage();
  try {
    for (const jobs of files.length > 0 ? files : [randomJobs(values.seed, Number(values.count))]) {
      for await (const assignment of jobs) {
        const [verdict, detail] = await compare(sage, assignment);
        tally[verdict]++;
        console.log(`job ${assignment.label.id}: ${verdict}  ${detail}`.trim());
      }
    }
  } finally {
    sage.close();
  }
  console.log(`${tally.agree} agree, ${tally.differ} differ, ${tally.skipped} skipped`);
  if (tally.differ > 0 || tally.agree === 0) process.exitCode = 1;
});
