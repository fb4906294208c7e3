// Installs the package as a stranger would, outside the checkout: from its tarball and from a git URL (so from what
// is committed), on Node 20, 22 and 24, with no compiler on the PATH. Then with no prebuild: that must explain
// itself where there is no compiler, and build from source where there is one.
// Needs Linux x64 and the npm registry.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { capture, main, npm, root } from "./project.js";
import { nodeBinary } from "./runtimes.js";

const LEPREVOST = "x^5 + 33/16*x^4 + 3/4*x^3 + 3/8*x^2 - 1/4*x + 1/16";
/** -11/58 modulo 1000003. */
const ANSWER = "327587 + O(1000003)";
const USE = `colemanIntegrals("${LEPREVOST}", [-1, 1], [0, "1/4"], { p: 1000003, precision: 1 })
  .then((values) => console.log(String(values[2]), kernelInfo().origin));\n`;
const IMPORT = 'import { colemanIntegrals, kernelInfo } from "coleman-integration";\n';
const FILES = {
  "package.json": "{}\n",
  "import.mjs": IMPORT + USE,
  "require.cjs": `const { colemanIntegrals, kernelInfo } = require("coleman-integration");\n${USE}`,
  "types.mts": `${IMPORT}${USE}// @ts-expect-error\nkernelInfo().threads.length;\n`,
  "types.cts": IMPORT + USE,
};

const which = (/** @type {string} */ program) => realpathSync(capture("sh", ["-c", 'command -v "$0"', program]).trim());

/** A PATH with this Node and what npm needs, but no compiler. @param {string} folder @param {number} major */
function barePath(folder, major) {
  mkdirSync(folder);
  symlinkSync(nodeBinary("linux-x64", major), join(folder, "node"));
  for (const program of ["npm", "git", "sh", "sed", "basename", "uname"])
    symlinkSync(which(program), join(folder, program));
  return folder;
}

/** @param {string} cwd @param {string} PATH @param {string} source @param {string} origin @returns {void} */
function installAndUse(cwd, PATH, source, origin) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE$)/.test(name)));
  const there = (/** @type {string[]} */ ...args) => capture(args[0], args.slice(1), { cwd, env: { ...env, PATH } });
  mkdirSync(cwd);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  there("npm", "install", "--no-audit", "--no-fund", source);
  for (const script of ["import.mjs", "require.cjs"]) assert.equal(there("node", script), `${ANSWER} ${origin}\n`);
  const job = ["integrate", LEPREVOST, "--from", "-1,1", "--to", "0,1/4", "-p", "1000003", "-N", "1"];
  assert.equal(JSON.parse(there("node_modules/.bin/coleman", ...job, "--format", "json"))[2], ANSWER);
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  there("node", tsc, "--strict", "--noEmit", "--module", "nodenext", "types.mts", "types.cts");
}

/** @param {string} scratch @returns {void} */
function check(scratch) {
  const packed = npm(["pack", "--silent", "--pack-destination", scratch], { stdio: "pipe" });
  const tarball = join(scratch, packed.trim());
  for (const major of [20, 22, 24]) {
    const PATH = barePath(join(scratch, `bin-${major}`), major);
    for (const [kind, source] of Object.entries({ tarball, git: `git+${pathToFileURL(root)}` })) {
      installAndUse(join(scratch, `${kind}-${major}`), PATH, source, "prebuild");
      console.log(`Node ${major}, from ${kind}: import, require, types and the command work`);
    }
  }
  capture("tar", ["--extract", "--file", tarball, "--exclude", "package/prebuilds"], { cwd: scratch });
  capture("tar", ["--create", "--gzip", "--file", "sources.tgz", "package"], { cwd: scratch });
  const sources = join(scratch, "sources.tgz");
  const withNoCompiler = () => installAndUse(join(scratch, "bare"), join(scratch, "bin-20"), sources, "source build");
  assert.throws(withNoCompiler, /No prebuilt kernel loads.*It takes CMake and a C\+\+20 compiler/s);
  console.log("With no prebuild and no compiler: it says what to install");
  installAndUse(join(scratch, "source"), process.env.PATH ?? "", sources, "source build");
  console.log("With no prebuild: it builds from source, and works");
}

const scratch = mkdtempSync(join(tmpdir(), "coleman-install-"));
await main(() => check(scratch));
rmSync(scratch, { recursive: true });
