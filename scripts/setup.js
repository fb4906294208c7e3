// Makes a clone ready to run: its dependencies, the compiled TypeScript, and a kernel that matches native/.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildKernel, loadableKernel } from "./kernel.js";
import { main, npm, root, run, sourceHash } from "./project.js";

/** @returns {boolean} */
function hasDependencies() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.every((name) => existsSync(join(root, "node_modules", name)));
}

await main(() => {
  if (!hasDependencies()) npm(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
  run(process.execPath, [join(root, "node_modules", "typescript", "bin", "tsc")]);
  if (loadableKernel() === sourceHash()) return;
  console.error("No kernel here was built from the present native/: building from source.");
  buildKernel();
});
