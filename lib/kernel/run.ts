import type { Estimate, Resources, Run } from "../../binding.js";
import { ColemanError } from "../errors.js";
import { onAbort } from "./abort.js";
import { instructionSet } from "./addon.js";
import { allowance } from "./allowance.js";
import { checkFeasible } from "./feasible.js";
import { type Admission, type Demand, Pool } from "./pool.js";

/** How to run a job. None of it changes the answer. */
export interface RunOptions {
  /** By default, the cores that this process may use. */
  threads?: number;
  /** In bytes. By default, most of what this process may use. */
  memoryLimit?: number;
  signal?: AbortSignal;
  /** Gets the fraction done. If it throws, the job stops and rejects with what it threw. */
  onProgress?: (fraction: number) => void;
}

/** A job without the way to run it. */
export type Problem<Job> = Omit<Job, keyof Resources>;

const QUICK_SECONDS = 0.05;
const PROGRESS_INTERVAL_MS = 100;

let admission: Admission = new Pool();

/** Lets worker threads draw on one pool. Call it before any run. */
export function setAdmission(replacement: Admission): void {
  admission = replacement;
}

export function resourcesFor(options: RunOptions): Resources {
  return {
    threads: options.threads ?? allowance().threads,
    memoryLimit: options.memoryLimit ?? allowance().bytes,
    thrifty: options.memoryLimit === undefined,
    instructionSet: instructionSet(),
  };
}

/** The kernel's errors as ColemanErrors, and anything else as it is. */
function translate(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof ColemanError || !("code" in error)) return error;
  const { code, message } = error;
  if (code === "INVALID_INPUT" || code === "UNSUPPORTED" || code === "LIMIT") return new ColemanError(code, message);
  if (code !== "INTERNAL") return error;
  const advice = "The kernel failed one of its own checks, so it gives no answer. Please report this input.";
  return new ColemanError("UNSUPPORTED", `${advice} (${message})`, { cause: error });
}

function demandOf(estimate: Estimate, resources: Resources): Demand {
  return {
    threads: estimate.threads,
    bytes: estimate.bytes,
    quick: estimate.seconds < QUICK_SECONDS,
    threadLimit: Math.max(resources.threads, allowance().threads),
    memoryLimit: resources.memoryLimit,
  };
}

/** One kernel run, from its estimate to its result. The two functions call the addon. */
export async function run<Result>(
  options: RunOptions,
  estimate: (resources: Resources) => Estimate,
  start: (resources: Resources) => Run<Result>,
): Promise<Result> {
  options.signal?.throwIfAborted();
  const resources = resourcesFor(options);
  const cost = translating(() => estimate(resources));
  checkFeasible(cost, resources.memoryLimit, (memoryLimit) => estimate({ ...resources, memoryLimit, thrifty: true }));
  const admitted = admission.acquire(demandOf(cost, resources), options.signal);
  const ticket = admitted instanceof Promise ? await admitted : admitted;
  try {
    options.signal?.throwIfAborted();
    const granted = ticket.threads < cost.threads ? { ...resources, threads: ticket.threads } : resources;
    const job = translating(() => start(granted));
    return await supervise(job, options);
  } finally {
    ticket.release();
  }
}

export function translating<Value>(call: () => Value): Value {
  try {
    return call();
  } catch (error) {
    throw translate(error);
  }
}

/** Settles only once the kernel has stopped, so that its memory is free again even after an abort. */
async function supervise<Result>(job: Run<Result>, { signal, onProgress }: RunOptions): Promise<Result> {
  let interruption: { reason: unknown } | undefined;
  const interrupt = (reason: unknown): void => {
    interruption ??= { reason };
    job.abort();
  };
  const report = (): void => {
    try {
      if (!interruption) onProgress?.(job.progress());
    } catch (error) {
      interrupt(error);
    }
  };
  const unwatch = onAbort(signal, () => interrupt(signal?.reason));
  const timer = onProgress && setInterval(report, PROGRESS_INTERVAL_MS).unref();
  let result: Result;
  try {
    result = await job.result;
  } catch (error) {
    throw interruption ? interruption.reason : translate(error);
  } finally {
    clearInterval(timer);
    unwatch();
  }
  if (interruption) throw interruption.reason;
  onProgress?.(1);
  return result;
}
