import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { capture, root, run } from "./project.js";

/**
 * The source hash of the kernel that the library would load, or undefined if none loads.
 * The trial is in a process of its own, since a binary for another system may crash it.
 * @returns {string | undefined}
 */
export function loadableKernel() {
  try {
    return capture(process.execPath, ["-p", 'require("node-gyp-build")(".").info().sourceHash']).trim();
  } catch {
    return undefined;
  }
}

/** Builds build/Release/addon.node, which the library prefers to a prebuild. @returns {void} */
export function buildKernel() {
  const cmakeJs = createRequire(import.meta.url).resolve("cmake-js/bin/cmake-js");
  const env = { CMAKE_BUILD_PARALLEL_LEVEL: String(availableParallelism()), ...process.env };
  try {
    run(process.execPath, [cmakeJs, "build", "--target", "addon", "--log-level", "warn"], { env });
  } catch (cause) {
    throw new Error(
      `The native kernel of coleman-integration did not build in ${root}; the reason is above.\n` +
        "It takes CMake and a C++20 compiler: on Debian or Ubuntu, `apt-get install cmake g++ make`; " +
        "on macOS, `xcode-select --install` and `brew install cmake`; on Alpine, `apk add cmake g++ make`.",
      { cause },
    );
  }
}
