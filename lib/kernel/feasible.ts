import type { Estimate } from "../../binding.js";
import { ColemanError } from "../errors.js";
import { describeBytes, describeSeconds, YEAR_SECONDS } from "./units.js";

/** More than any machine has: what a job would take with this much is what it takes with no limit. */
const AMPLE_BYTES = 2 ** 50;

const SMALLER = "use a smaller p, precision or genus, or fewer points";

export const wallSeconds = ({ seconds, threads }: Estimate): number => seconds / Math.max(1, threads);

const describe = (estimate: Estimate): string =>
  `about ${describeSeconds(wallSeconds(estimate))} with ${describeBytes(estimate.bytes)} of memory`;

/** Throws LIMIT unless the job fits in the memory and in a year. The message says whether more memory would help. */
export function checkFeasible(estimate: Estimate, memoryLimit: number, estimateFor: (limit: number) => Estimate): void {
  if (wallSeconds(estimate) <= YEAR_SECONDS && estimate.bytes <= memoryLimit) return;
  const best = estimateFor(AMPLE_BYTES);
  if (!(wallSeconds(best) <= YEAR_SECONDS)) {
    const cost = Number.isFinite(best.seconds + best.bytes)
      ? `take ${describe(best)}`
      : "take too long even to estimate";
    throw new ColemanError(
      "LIMIT",
      `This job would ${cost}, and the limit is a year. The time grows as the square root of p: ${SMALLER}.`,
    );
  }
  const fault =
    estimate.bytes > memoryLimit
      ? `needs at least ${describeBytes(estimate.bytes)}`
      : "would take over a year with so little";
  throw new ColemanError(
    "LIMIT",
    `The memory limit is ${describeBytes(memoryLimit)}, and this job ${fault}. It would take ${describe(best)}. ` +
      `Raise memoryLimit (--memory), or ${SMALLER}.`,
  );
}
