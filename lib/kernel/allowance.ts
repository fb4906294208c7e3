import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { posix } from "node:path";

/** What the kernel may use when the caller does not say. */
export interface Allowance {
  threads: number;
  bytes: number;
}

/** Where the limits are read from. */
export interface Machine {
  /** Those of the affinity mask. */
  cores: number;
  bytes: number;
  env: Record<string, string | undefined>;
  /** The text of a file, or "" if there is none. */
  read(path: string): string;
}

const MAX_THREADS = 1024;
const MIB = 2 ** 20;
/** The rest is left to Node, to the allocator's slack and to the system. */
const KERNEL_SHARE = 0.8;
const NODE_BYTES = 64 * MIB;

let cached: Allowance | undefined;

export function allowance(): Allowance {
  cached ??= allowanceOn({ cores: availableParallelism(), bytes: totalmem(), env: process.env, read });
  return cached;
}

/** The least of the hardware, the control groups, Slurm's allocation and ulimit. */
export function allowanceOn(machine: Machine): Allowance {
  const { env } = machine;
  const slurmCores = limit(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE);
  const threads = Math.min(MAX_THREADS, machine.cores, slurmCores, Math.ceil(cgroupCores(machine)));
  const slurmMib = Math.min(limit(env.SLURM_MEM_PER_NODE), limit(env.SLURM_MEM_PER_CPU) * Math.max(1, threads));
  const whole = Math.min(machine.bytes, slurmMib * MIB, cgroupBytes(machine)) - NODE_BYTES;
  const bytes = Math.floor(KERNEL_SHARE * Math.min(whole, ulimitBytes(machine)));
  return { threads: Math.max(1, Math.floor(threads)), bytes: Math.max(16 * MIB, bytes) };
}

function read(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** A positive number, or Infinity for each way of writing "no limit": nothing, "max", "unlimited", 0, -1. */
function limit(text: string | undefined): number {
  return Number(text) > 0 ? Number(text) : Infinity;
}

/** The folder of our group and those above it, since a limit on any of them binds. Version 2 has no controller. */
function cgroupFolders(machine: Machine, controller: string): string[] {
  const folders: string[] = [];
  for (const [, controllers, group] of machine.read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(\/.*)$/gm)) {
    if (!controllers.split(",").includes(controller)) continue;
    for (let path = posix.normalize(group); ; path = posix.dirname(path)) {
      folders.push(posix.join("/sys/fs/cgroup", controller, path));
      if (path === "/") break;
    }
  }
  return folders;
}

function cgroupCores(machine: Machine): number {
  const file = (folder: string, name: string): string => machine.read(posix.join(folder, name));
  const quotas = [
    ...cgroupFolders(machine, "").map((folder) => file(folder, "cpu.max").split(" ")),
    ...cgroupFolders(machine, "cpu").map((folder) => [
      file(folder, "cpu.cfs_quota_us"),
      file(folder, "cpu.cfs_period_us"),
    ]),
  ];
  return Math.min(...quotas.map(([quota, period]) => limit(quota) / (Number(period) || 1)));
}

function cgroupBytes(machine: Machine): number {
  const files = [
    ...cgroupFolders(machine, "").map((folder) => posix.join(folder, "memory.max")),
    ...cgroupFolders(machine, "memory").map((folder) => posix.join(folder, "memory.limit_in_bytes")),
  ];
  return Math.min(...files.map((file) => limit(machine.read(file))));
}

/** What `ulimit -v` and `ulimit -d` leave. They count address space, of which Node has reserved much already. */
function ulimitBytes(machine: Machine): number {
  const limits = machine.read("/proc/self/limits");
  const status = machine.read("/proc/self/status");
  const left = (cap: RegExp, used: RegExp): number =>
    limit(cap.exec(limits)?.[1]) - 1024 * Number(used.exec(status)?.[1] ?? 0);
  return Math.min(
    left(/^Max address space\s+(\d+)/m, /^VmSize:\s+(\d+)/m),
    left(/^Max data size\s+(\d+)/m, /^VmData:\s+(\d+)/m),
  );
}
