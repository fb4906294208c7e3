// Runs examples/slurm-array.sh under a real Slurm and examples/gnu-parallel.sh under GNU parallel. In each it kills
// one part in mid-run, lets the scheduler run it again, and compares the results with those of a plain run.
// Needs root on Linux, and: apt-get install slurm-wlm munge parallel iproute2
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { capture, coleman, main, root, run } from "./project.js";
import { primeAbove } from "./samples.js";
import { startSlurm, waitFor } from "./slurm.js";

const [JOBS, PARTS] = [240, 3];

const linesOf = (/** @type {string} */ text) => text.split("\n").filter(Boolean);

/** @param {string} folder @param {number} part @returns {string[]} */
function resultsOf(folder, part) {
  const path = join(folder, `results-${part}-of-${PARTS}.jsonl`);
  return existsSync(path) ? linesOf(readFileSync(path, "utf8")) : [];
}

/** Puts on the PATH a `coleman` that leaves its process id in a file named after its results. @param {string} folder */
function installCommand(folder) {
  const script = `#!/bin/sh\necho $$ > "$6.pid"\nexec "$CHECK_NODE" "$CHECK_COLEMAN" "$@"\n`;
  writeFileSync(join(folder, "coleman"), script, { mode: 0o755 });
  const PATH = `${folder}:${process.env.PATH}:/usr/sbin`;
  Object.assign(process.env, { PATH, CHECK_NODE: process.execPath, CHECK_COLEMAN: coleman });
}

/** @param {string} folder @returns {Promise<void>} */
async function killFirstPart(folder) {
  await waitFor("the first results", () => resultsOf(folder, 1).length >= 3);
  process.kill(Number(readFileSync(join(folder, `results-1-of-${PARTS}.jsonl.pid`), "utf8")), "SIGKILL");
  const done = resultsOf(folder, 1).length;
  assert(done < JOBS / PARTS, "The part ended before it could be killed.");
  console.log(`  killed part 1 after ${done} of its ${JOBS / PARTS} jobs`);
}

/** @param {string} folder @param {string} jobs @returns {Promise<void>} */
async function underParallel(folder, jobs) {
  const script = join(root, "examples", "gnu-parallel.sh");
  const ended = once(spawn(script, [jobs, String(PARTS)], { cwd: folder, stdio: "inherit" }), "exit");
  await killFirstPart(folder);
  assert.deepEqual(await ended, [0, null]);
}

/** @param {string} folder @param {string} jobs @returns {Promise<void>} */
async function underSlurm(folder, jobs) {
  await startSlurm(join(folder, "daemons"));
  const args = ["--parsable", `--array=1-${PARTS}`, join(root, "examples", "slurm-array.sh"), jobs, String(PARTS)];
  const array = capture("sbatch", args, { cwd: folder }).trim();
  const states = (/** @type {string} */ job) =>
    linesOf(capture("squeue", ["--noheader", "--array", "--states=all", "--format=%T", `--job=${job}`]));
  await killFirstPart(folder);
  await waitFor("Slurm to see the failure", () => states(`${array}_1`)[0] === "FAILED");
  run("scontrol", ["requeue", `${array}_1`]);
  // Slurm holds a requeued job back for two minutes.
  run("scontrol", ["update", `JobId=${array}_1`, "StartTime=now"]);
  await waitFor("every task", () => states(array).filter((state) => state === "COMPLETED").length === PARTS);
  assert.match(capture("scontrol", ["show", "job", `${array}_1`]), /Restarts=1/);
}

/** @param {string} scratch @returns {Promise<void>} */
async function check(scratch) {
  const jobs = join(scratch, "the jobs.jsonl");
  const job = (/** @type {number} */ i) =>
    JSON.stringify({ task: "frobenius", curve: [i + 1, 1, 0, 0, 0, 1], p: `${primeAbove(2 ** 27 + i)}`, precision: 2 });
  writeFileSync(jobs, Array.from({ length: JOBS }, (_, i) => `${job(i)}\n`).join(""));
  const plain = linesOf(capture(process.execPath, [coleman, "batch", jobs])).sort();
  assert.equal(plain.length, JOBS);
  installCommand(scratch);
  for (const [name, scheduler] of Object.entries({ parallel: underParallel, slurm: underSlurm })) {
    console.log(name);
    const folder = join(scratch, name);
    mkdirSync(folder);
    await scheduler(folder, jobs);
    assert.deepEqual(
      Array.from({ length: PARTS }, (_, i) => resultsOf(folder, i + 1))
        .flat()
        .sort(),
      plain,
    );
    console.log(`  all ${JOBS} results equal the plain run's, each once`);
  }
}

await main(async () => {
  if (!process.argv.includes("--inside")) {
    const namespaces = ["--net", "--uts", "--pid", "--fork", "--mount-proc", "--kill-child"];
    // The shell stays as process 1, to collect the daemons' orphans.
    const script = 'ip link set lo up && ip address add 127.0.0.2/8 dev lo && hostname localhost && "$@"; exit $?';
    run("unshare", [...namespaces, "bash", "-c", script, "-", process.execPath, process.argv[1], "--inside"]);
    return;
  }
  const scratch = mkdtempSync(join(tmpdir(), "coleman-cluster-"));
  chmodSync(scratch, 0o755);
  console.log(`Working in ${scratch}, which is kept if the check fails.`);
  await check(scratch);
  rmSync(scratch, { recursive: true });
});
