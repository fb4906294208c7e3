// What the scripts share. It needs nothing installed, since it also serves those that do the installing.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {import("node:child_process").SpawnSyncOptions} Options */

export const root = fileURLToPath(new URL("..", import.meta.url));
export const coleman = join(root, "dist", "cli", "main.js");

/**
 * Runs a program, by default in the project's folder with its output shown. Throws unless it succeeds.
 * @param {string} program @param {string[]} args @param {Options} [options]
 * @returns {string} what it printed, if that was captured
 */
export function run(program, args, options = {}) {
  const child = spawnSync(program, args, { cwd: root, stdio: "inherit", maxBuffer: 2 ** 30, ...options });
  if (child.error) throw new Error(`Cannot run ${program}: ${child.error.message}`);
  if (child.status === 0) return String(child.stdout ?? "");
  const said = `${child.stdout ?? ""}${child.stderr ?? ""}`.slice(-4000);
  throw new Error(`${[program, ...args].join(" ")} ended with ${child.signal ?? child.status}\n${said}`.trim());
}

/** @param {string} program @param {string[]} args @param {Options} [options] @returns {string} */
export function capture(program, args, options = {}) {
  return run(program, args, { stdio: "pipe", ...options });
}

/** @param {string} program @returns {boolean} */
export function isInstalled(program) {
  return spawnSync(program, ["--version"], { stdio: "ignore" }).error === undefined;
}

/**
 * Runs npm: the one that started this script, if one did.
 * @param {string[]} args @param {Options} [options] @returns {string}
 */
export function npm(args, options = {}) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) return run(process.execPath, [cli, ...args], options);
  return run("npm", args, { shell: process.platform === "win32", ...options });
}

/**
 * A folder outside the project, kept between runs.
 * @param {string} name @returns {string}
 */
export function cacheFolder(name) {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "coleman-integration", name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/**
 * The files under a folder of the project, as sorted paths from its root.
 * @param {string} folder @returns {string[]}
 */
export function filesUnder(folder) {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`)
    .filter((path) => statSync(join(root, path)).isFile())
    .sort();
}

/** The hash that CMakeLists.txt would put into a kernel built now. @returns {string} */
export function sourceHash() {
  const sha256 = (/** @type {string | Buffer} */ data) => createHash("sha256").update(data).digest("hex");
  const files = ["CMakeLists.txt", ...filesUnder("native")];
  return sha256(files.map((path) => sha256(readFileSync(join(root, path)))).join(""));
}

/**
 * Runs a script's body, and reports its failure as a message rather than a stack trace.
 * @param {() => void | Promise<void>} body @returns {Promise<void>}
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}
