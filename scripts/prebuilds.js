// Builds the binaries in prebuilds/.
//   npm run prebuilds                 those of linux-x64, linux-arm64 and win32-x64 that are stale, on Debian x64
//   npm run prebuilds -- linux-x64    the named ones, stale or not; "host" is this machine with its own compiler
//   npm run prebuilds -- --check      builds nothing, and fails if one is stale or missing
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { capture, filesUnder, isInstalled, main, root, run, sourceHash } from "./project.js";
import { sysroot } from "./sysroot.js";

/** @typedef {{ file: string, triplet: string, debian?: "amd64" | "arm64" }} Target */

/** @type {Record<string, Target>} */
const TARGETS = {
  "linux-x64": { file: "addon.glibc.node", triplet: "x86_64-linux-gnu", debian: "amd64" },
  "linux-arm64": { file: "addon.glibc.node", triplet: "aarch64-linux-gnu", debian: "arm64" },
  "win32-x64": { file: "addon.node", triplet: "x86_64-w64-mingw32" },
};
const PACKAGES = "cmake make g++ g++-aarch64-linux-gnu g++-mingw-w64-x86-64-posix mmdebstrap";
const OLDEST_GLIBC = 28;

const pathOf = (/** @type {string} */ name) => `prebuilds/${name}/${TARGETS[name].file}`;

/** @param {string} path from the root @returns {boolean} */
function isCurrent(path) {
  return existsSync(join(root, path)) && readFileSync(join(root, path)).includes(sourceHash());
}

/**
 * Runs prebuildify on a copy of the sources, since it deletes the build/ beside them.
 * @param {string[]} args @param {(copy: string) => NodeJS.ProcessEnv} environment @returns {void}
 */
function prebuildify(args, environment) {
  const copy = mkdtempSync(join(tmpdir(), "coleman-prebuild-"));
  try {
    for (const name of ["package.json", "CMakeLists.txt", "native"]) {
      cpSync(join(root, name), join(copy, name), { recursive: true });
    }
    symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
    const env = { CMAKE_BUILD_PARALLEL_LEVEL: String(availableParallelism()), ...process.env, ...environment(copy) };
    const common = ["--napi", "--node-gyp", "cmake-js", "--target", "addon", "--name", "addon", "--strip"];
    const bin = createRequire(import.meta.url).resolve("prebuildify/bin.js");
    run(process.execPath, [bin, ...common, ...args], { cwd: copy, env });
    cpSync(join(copy, "prebuilds"), join(root, "prebuilds"), { recursive: true });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

/** @param {string} name @returns {void} */
function crossBuild(name) {
  if (!Object.hasOwn(TARGETS, name)) throw new Error(`No target ${name}: take ${Object.keys(TARGETS)} or host.`);
  const { triplet, debian } = TARGETS[name];
  if (!isInstalled(`${triplet}-g++`)) throw new Error(`No compiler for ${name}. Run: apt-get install ${PACKAGES}`);
  const [platform, arch] = name.split("-");
  const args = ["--platform", platform, "--arch", arch, "--strip-bin", `${triplet}-strip`];
  prebuildify(debian ? [...args, "--tag-libc"] : args, (copy) => ({
    CMAKE_TOOLCHAIN_FILE: join(root, "scripts", "toolchains", `${platform}.cmake`),
    TARGET_TRIPLET: triplet,
    ...(debian ? { TARGET_SYSROOT: sysroot(debian) } : { TARGET_NODE_LIBRARY: importLibrary(triplet, copy) }),
  }));
  if (debian) checkPortable(pathOf(name), triplet);
}

/** @param {string} triplet @param {string} folder @returns {string} a library that imports Node-API from node.exe */
function importLibrary(triplet, folder) {
  const library = join(folder, "libnode.a");
  run(`${triplet}-dlltool`, ["-d", join(root, "node_modules/node-api-headers/def/node_api.def"), "-l", library]);
  return library;
}

/**
 * Throws unless every symbol that the binary imports is Node's, optional, or in an old glibc or libgcc.
 * @param {string} path @param {string} triplet @returns {void}
 */
function checkPortable(path, triplet) {
  const symbols = capture(`${triplet}-nm`, ["--dynamic", "--undefined-only", path]).matchAll(/ U (\S+)/g);
  const isOld = (/** @type {string} */ symbol) =>
    /^(napi|node_api)_|@GCC_[34]\./.test(symbol) || Number(/@GLIBC_2\.(\d+)/.exec(symbol)?.[1]) <= OLDEST_GLIBC;
  const tooNew = [...symbols].map(([, symbol]) => symbol).filter((symbol) => !isOld(symbol));
  if (tooNew.length === 0) return;
  rmSync(join(root, path));
  throw new Error(`${path} would not load on glibc 2.${OLDEST_GLIBC}. It needs ${tooNew.join(", ")}.`);
}

/** @returns {void} */
function check() {
  const present = existsSync(join(root, "prebuilds")) ? filesUnder("prebuilds") : [];
  const paths = [...new Set([...Object.keys(TARGETS).map(pathOf), ...present])];
  const stale = paths.filter((path) => !isCurrent(path));
  if (stale.length > 0) throw new Error(`Stale or missing: ${stale.join(", ")}. Run "npm run prebuilds", and commit.`);
  console.log(`The ${paths.length} prebuilds match the native sources.`);
}

await main(() => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { check: { type: "boolean" } } });
  if (values.check) return check();
  const stale = () => Object.keys(TARGETS).filter((name) => !isCurrent(pathOf(name)));
  for (const name of positionals.length > 0 ? positionals : stale()) {
    console.log(`Building ${name}`);
    if (name === "host") prebuildify(process.platform === "linux" ? ["--tag-libc"] : [], () => ({}));
    else crossBuild(name);
  }
});
