import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { capture } from "./project.js";

/** @param {string} what @param {() => boolean} condition @returns {Promise<void>} */
export async function waitFor(what, condition) {
  const deadline = Date.now() + 300_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Waited five minutes in vain for ${what}.`);
    await sleep(50);
  }
}

/** @param {string} folder @returns {string} */
const configuration = (folder) => `
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName=localhost NodeAddr=127.0.0.1 CPUs=${availableParallelism()} RealMemory=4096
PartitionName=all Nodes=ALL Default=YES State=UP
`;

/**
 * Starts a Slurm of one node, with its own key and state in `folder`, and points this process's commands at it.
 * The caller must be in namespaces of its own: they keep the daemons to loopback, and end them.
 * @param {string} folder @returns {Promise<void>}
 */
export async function startSlurm(folder) {
  const file = (/** @type {string} */ name) => join(folder, name);
  for (const name of ["state", "spool"]) mkdirSync(file(name), { recursive: true });
  writeFileSync(file("munge.key"), randomBytes(128), { mode: 0o600 });
  writeFileSync(file("slurm.conf"), configuration(folder));
  process.env.SLURM_CONF = file("slurm.conf");
  const paths = { socket: "munge.socket", "key-file": "munge.key", "pid-file": "munge.pid", "seed-file": "munge.seed" };
  const mungeArgs = Object.entries(paths).map(([option, name]) => `--${option}=${file(name)}`);
  spawn("munged", ["--foreground", ...mungeArgs], { stdio: "ignore" }).unref();
  await waitFor("munged", () => existsSync(file("munge.socket")));
  for (const daemon of ["slurmctld", "slurmd"]) spawn(daemon, ["-D"], { stdio: "ignore" }).unref();
  await waitFor("Slurm's node", () => capture("sinfo", ["--noheader", "--format=%T"]).trim() === "idle");
}
