import { existsSync, readdirSync, readlinkSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { cacheFolder, capture } from "./project.js";

/** Debian 11. Linking against its glibc keeps clear of the symbol versions that 2.32 to 2.34 introduced. */
const RELEASE = "bullseye";

/**
 * The C library of an old Debian, with the C++ runtime that Node needs, unpacked once into the cache.
 * @param {"amd64" | "arm64"} architecture @returns {string} its folder
 */
export function sysroot(architecture) {
  const folder = join(cacheFolder("sysroots"), `${RELEASE}-${architecture}`);
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  console.log(`Unpacking Debian ${RELEASE} for ${architecture} into ${folder}`);
  const packages = "--include=libc6-dev,libgcc-s1,libstdc++6,libatomic1";
  capture("mmdebstrap", ["--variant=extract", `--architectures=${architecture}`, packages, RELEASE, partial, mirror()]);
  confineLinks(partial, partial);
  renameSync(partial, folder);
  return folder;
}

/** DEBIAN_MIRROR, or else the one that apt uses here. @returns {string} */
function mirror() {
  const known = () => capture("apt-get", ["indextargets", "--format", "$(REPO_URI)", "Label: Debian"]).split("\n")[0];
  const address = process.env.DEBIAN_MIRROR || known();
  if (!address) throw new Error(`Run apt-get update, or set DEBIAN_MIRROR to a mirror that has ${RELEASE}.`);
  return address;
}

/**
 * Makes absolute symbolic links relative, or they would lead to this machine's own libraries.
 * @param {string} top @param {string} folder @returns {void}
 */
function confineLinks(top, folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) confineLinks(top, path);
    if (!entry.isSymbolicLink()) continue;
    const target = readlinkSync(path);
    if (!isAbsolute(target)) continue;
    rmSync(path);
    symlinkSync(relative(dirname(path), join(top, target)), path);
  }
}
