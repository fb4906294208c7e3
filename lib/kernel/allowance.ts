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
const LEAST_BYTES = 16 * MIB;
const NODE_BYTES = 64 * MIB;
/** What one more worker of a batch adds to VmRSS and to VmSize: measured on small jobs on Linux, and rounded up. */
const WORKER = { bytes: 48 * MIB, addressBytes: 160 * MIB };

let cached: Allowance | undefined;

export function allowance(): Allowance {
  cached ??= allowanceOn(thisMachine());
  return cached;
}

/** Gives a worker thread the defaults of its batch. A `memoryLimit` would not do: it invites a job to take it all. */
export function setAllowance(replacement: Allowance): void {
  cached = replacement;
}

/**
 * How many of the wanted worker threads to start, and the memory that they leave to the kernel. Those after the first
 * may take half of it. The count must be settled beforehand: Node aborts if it has no room for a worker.
 */
export function roomForWorkers(wanted: number, machine = thisMachine()): { workers: number; bytes: number } {
  const left = (workers: number): number => allowanceOn(machine, workers).bytes;
  const least = Math.max(left(1) / 2, LEAST_BYTES);
  let workers = 1;
  while (workers < wanted && left(workers + 1) > least) workers++;
  return { workers, bytes: left(workers) };
}

/** The least of the hardware, the control groups, Slurm's allocation and ulimit, less what some workers take. */
export function allowanceOn(machine: Machine, workers = 0): Allowance {
  const { env } = machine;
  const slurmCores = limit(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE);
  const threads = Math.min(MAX_THREADS, machine.cores, slurmCores, Math.ceil(cgroupCores(machine)));
  const slurmMib = Math.min(limit(env.SLURM_MEM_PER_NODE), limit(env.SLURM_MEM_PER_CPU) * Math.max(1, threads));
  const whole = Math.min(machine.bytes, slurmMib * MIB, cgroupBytes(machine)) - NODE_BYTES;
  const left = Math.min(whole - workers * WORKER.bytes, ulimitBytes(machine) - workers * WORKER.addressBytes);
  return { threads: Math.max(1, Math.floor(threads)), bytes: Math.max(LEAST_BYTES, Math.floor(KERNEL_SHARE * left)) };
}

function thisMachine(): Machine {
  return { cores: availableParallelism(), bytes: totalmem(), env: process.env, read };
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
