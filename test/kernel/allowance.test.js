import { expect, test } from "vitest";
import { allowanceOn, roomForWorkers } from "../../lib/kernel/allowance.js";

const GIB = 2 ** 30;
const machine = ({ files = {}, env = {} }) => ({ cores: 64, bytes: 256 * GIB, env, read: (path) => files[path] ?? "" });
const on = (limits) => allowanceOn(machine(limits));

function expectMostOf(bytes, limit) {
  expect(bytes).toBeLessThan(0.9 * limit);
  expect(bytes).toBeGreaterThan(0.7 * limit);
}

test("a machine without limits gives all its cores and most of its memory", () => {
  expect(on({}).threads).toBe(64);
  expectMostOf(on({}).bytes, 256 * GIB);
});

test("a version 2 control group binds even when the limit is on a parent", () => {
  const files = {
    "/proc/self/cgroup": "0::/job/step\n",
    "/sys/fs/cgroup/job/step/memory.max": "max\n",
    "/sys/fs/cgroup/job/step/cpu.max": "max 100000\n",
    "/sys/fs/cgroup/job/memory.max": `${4 * GIB}\n`,
    "/sys/fs/cgroup/job/cpu.max": "250000 100000\n",
  };
  expect(on({ files }).threads).toBe(3);
  expectMostOf(on({ files }).bytes, 4 * GIB);
});

test("a version 1 control group binds, also in a container that sees it at the root", () => {
  const files = {
    "/proc/self/cgroup": "4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc\n",
    "/sys/fs/cgroup/memory/memory.limit_in_bytes": `${2 * GIB}\n`,
    "/sys/fs/cgroup/cpu/docker/cpu.cfs_quota_us": "-1\n",
    "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000\n",
    "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
  };
  expect(on({ files }).threads).toBe(1);
  expectMostOf(on({ files }).bytes, 2 * GIB);
});

test.each([
  [{ SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "16", SLURM_MEM_PER_NODE: "8192" }, 4, 8],
  [{ SLURM_CPUS_ON_NODE: "6", SLURM_MEM_PER_CPU: "1024" }, 6, 6],
  [{ SLURM_CPUS_PER_TASK: "many", SLURM_MEM_PER_NODE: "0" }, 64, 256],
])("Slurm's variables %o", (env, threads, gibibytes) => {
  expect(on({ env }).threads).toBe(threads);
  expectMostOf(on({ env }).bytes, gibibytes * GIB);
});

test("ulimit -v leaves what Node has not reserved", () => {
  const files = {
    "/proc/self/limits": `Max data size   unlimited   unlimited   bytes\nMax address space   ${3 * GIB}   unlimited   bytes\n`,
    "/proc/self/status": `VmSize:\t ${GIB / 1024} kB\nVmData:\t 5000 kB\n`,
  };
  expectMostOf(on({ files }).bytes, 2 * GIB);
});

test.each([
  [{}, 64],
  [{ env: { SLURM_MEM_PER_NODE: "2048" } }, 21],
  [{ env: { SLURM_MEM_PER_NODE: "64" } }, 1],
  [{ files: { "/proc/self/limits": `Max address space   ${2 * GIB}   unlimited   bytes\n` } }, 6],
])("under %o there is room for %i workers, and half of the memory is left", (limits, workers) => {
  const room = roomForWorkers(64, machine(limits));
  expect(room.workers).toBe(workers);
  expect(room.bytes).toBeLessThanOrEqual(on(limits).bytes);
  expect(room.bytes).toBeGreaterThan(0.45 * on(limits).bytes);
});
