import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder, npm } from "./project.js";

/**
 * A Node for any platform, from the npm package that holds its official binary. Installed once, into the cache.
 * @param {"linux-x64" | "linux-arm64" | "win-x64"} platform @param {number} major @returns {string} the executable
 */
export function nodeBinary(platform, major) {
  const folder = cacheFolder(`node-${major}-${platform}`);
  const binary = join(folder, "node_modules", `node-${platform}`, "bin", platform === "win-x64" ? "node.exe" : "node");
  if (existsSync(binary)) return binary;
  writeFileSync(join(folder, "package.json"), "{}\n");
  // npm installs a package for another platform only with --force.
  const flags = ["--force", "--ignore-scripts", "--no-bin-links", "--no-audit", "--no-fund"];
  npm(["install", ...flags, `node-${platform}@${major}`], { cwd: folder, stdio: "pipe" });
  return binary;
}
