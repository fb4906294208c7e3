// The only way to the native addon. Values arrive here already checked; see binding.d.ts for their meaning.

import type {
  FrobeniusEstimate,
  FrobeniusJob,
  FrobeniusResult,
  FrobeniusShape,
  InstructionSet,
  ProductsJob,
  Resources,
} from "../../binding.js";
import { type Addon, addon, instructionSet } from "./addon.js";
import { allowance } from "./allowance.js";
import { type Problem, type RunOptions, resourcesFor, run, translating } from "./run.js";

export { allowance, roomForWorkers, setAllowance } from "./allowance.js";
export { wallSeconds } from "./feasible.js";
export * from "./group.js";
export { type Admission, type Demand, Pool, type Ticket } from "./pool.js";
export { setAdmission } from "./run.js";
export { describeSeconds, YEAR_SECONDS } from "./units.js";
export type { FrobeniusEstimate, RunOptions };

export interface KernelInfo {
  /** The one in use. The environment variable COLEMAN_ISA chooses another of `instructionSets`. */
  instructionSet: InstructionSet;
  /** Those that this processor runs, fastest first. */
  instructionSets: InstructionSet[];
  /** The default of the option `threads`. */
  threads: number;
  /** The default of the option `memoryLimit`, in bytes. */
  memoryLimit: number;
  origin: Addon["origin"];
  /** The path of the binary. */
  path: string;
  /** Identifies the native sources that the binary was built from. */
  sourceHash: string;
}

/** Which kernel is loaded, and what it uses by default. */
export function kernelInfo(): KernelInfo {
  const { instructionSets, origin, path, sourceHash } = addon();
  const { threads, bytes } = allowance();
  const chosen = { instructionSet: instructionSet(), instructionSets: [...instructionSets] };
  return { ...chosen, threads, memoryLimit: bytes, origin, path, sourceHash };
}

/** The cost of a run, for planning. A job that is too large is no error until it is run. */
export function estimateFrobenius(shape: Problem<FrobeniusShape>, options: RunOptions = {}): FrobeniusEstimate {
  return translating(() => estimateWith(shape, resourcesFor(options)));
}

function estimateWith(shape: Problem<FrobeniusShape>, resources: Resources): FrobeniusEstimate {
  const { method, p, m, precision, degree, points, extensionDegree } = shape;
  return addon().binding.estimateFrobenius({ method, p, m, precision, degree, points, extensionDegree, ...resources });
}

export function runFrobenius(job: Problem<FrobeniusJob>, options: RunOptions = {}): Promise<FrobeniusResult> {
  const { method, p, m, precision, curve, xs, modulus, conjugate } = job;
  const n = modulus ? modulus.length - 1 : 1;
  const shape = { method, p, m, precision, degree: curve.length / n - 1, points: xs.length / n, extensionDegree: n };
  return run(
    options,
    (resources) => estimateWith(shape, resources),
    (resources) =>
      addon().binding.startFrobenius({ method, p, m, precision, curve, xs, modulus, conjugate, ...resources }),
  );
}

export function runProducts(job: Problem<ProductsJob>, options: RunOptions = {}): Promise<bigint[][][]> {
  const { p, precision, constant, linear, intervals } = job;
  return run(
    options,
    (resources) => addon().binding.estimateProducts({ p, precision, constant, linear, intervals, ...resources }),
    (resources) => addon().binding.startProducts({ p, precision, constant, linear, intervals, ...resources }),
  );
}
