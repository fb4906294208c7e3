// Runs the built command as a user does.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format } from "node:util";
import { onTestFinished, vi } from "vitest";
import { runProgram } from "../../lib/cli/program.js";
import { coleman as main } from "../../scripts/project.js";

export const onLinux = process.platform === "linux";

export function coleman(args, options = {}) {
  return spawnSync(process.execPath, [main, ...args], { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** The same in this process, which spares the start of another. It has no standard input. */
export async function colemanHere(args, { cwd = process.cwd() } = {}) {
  const [run, home] = [{ stdout: "", stderr: "" }, process.cwd()];
  const spies = Object.keys(run).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text, written) => {
      run[name] += text;
      written?.();
      return true;
    }),
  );
  spies.push(vi.spyOn(console, "error").mockImplementation((line) => process.stderr.write(`${format(line)}\n`)));
  process.chdir(cwd);
  try {
    return Object.assign(run, { status: (await runProgram(args)) ?? 0 });
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

/** Node after a line of shell, such as a ulimit. */
export function nodeAfter(line, args, options = {}) {
  const script = `${line}; exec "$@"`;
  return spawnSync("sh", ["-c", script, "sh", process.execPath, ...args], { encoding: "utf8", ...options });
}

/** A ulimit that leaves this much beyond what Node takes at its start, which is 500 MB more in Node 24 than in 20. */
export function dataCap(kibibytes) {
  const script = 'fs.readFileSync("/proc/self/status", "utf8").match(/VmData:\\s*(\\d+)/)[1]';
  return `ulimit -d ${Number(spawnSync(process.execPath, ["-p", script]).stdout) + kibibytes}`;
}

export const colemanAfter = (line, args, options) => nodeAfter(line, [main, ...args], options);

/** The command in the background. `ended` gives its status, signal and standard error. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [main, ...args], options);
  onTestFinished(() => child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  child.stdin.on("error", () => {});
  return { child, ended: once(child, "close").then(([status, signal]) => ({ status, signal, stderr })) };
}

/** Gives paths in a folder that lasts as long as the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "coleman-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "") => join(folder, name);
}

export const linesOf = (text) => text.split("\n").filter(Boolean);
export const answersOf = (text) => linesOf(text).map((line) => JSON.parse(line));
export const jsonLines = (jobs) => jobs.map((job) => `${JSON.stringify(job)}\n`).join("");
