import type { ProgressBar } from "../progress.js";
import { type Answer, failure, keyOf } from "./answer.js";
import type { Crew } from "./crew.js";
import type { Assignment } from "./jobs.js";
import type { Results } from "./results.js";

export interface Tally {
  /** Answered by an earlier run. */
  skipped: number;
  answered: number;
  failed: number;
}

/** How many answers may be on their way out, beside those of the workers' jobs, before reading pauses. */
const MAX_UNWRITTEN = 64;
const PROGRESS_INTERVAL_MS = 200;

/** One pass over the jobs. It reads a job only when there is room for it, so memory does not grow with the file. */
export class BatchRun {
  readonly #tally: Tally = { skipped: 0, answered: 0, failed: 0 };
  readonly #crew: Crew;
  readonly #results: Results;
  readonly #bar: ProgressBar;
  #running = 0;
  #unwritten = 0;
  #wake = (): void => {};
  #fail: (error: unknown) => void = () => {};
  #stopped = false;

  constructor(crew: Crew, results: Results, bar: ProgressBar) {
    this.#crew = crew;
    this.#results = results;
    this.#bar = bar;
  }

  /** A failed write ends the run at once, even while it waits for input. `total` counts the jobs to be run. */
  async run(assignments: AsyncIterable<Assignment>, total?: number): Promise<Tally> {
    const timer = setInterval(() => this.#showProgress(total), PROGRESS_INTERVAL_MS).unref();
    try {
      return await new Promise((resolve, reject) => {
        this.#fail = reject;
        this.#feed(assignments).then(resolve, reject);
      });
    } finally {
      this.#stopped = true;
      clearInterval(timer);
      this.#bar.clear();
      await this.#crew.stop();
    }
  }

  async #feed(assignments: AsyncIterable<Assignment>): Promise<Tally> {
    for await (const assignment of assignments) {
      if (this.#stopped) break;
      if (this.#results.answered.has(keyOf(assignment.label))) this.#tally.skipped++;
      else this.#answer(assignment).catch(this.#fail);
      while (!this.#crew.hasRoom || this.#unwritten > MAX_UNWRITTEN) await this.#change();
    }
    while (this.#running > 0) await this.#change();
    return this.#tally;
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  async #answer(assignment: Assignment): Promise<void> {
    this.#running++;
    await this.#write(
      "job" in assignment ? await this.#crew.run(assignment) : failure(assignment.label, assignment.error),
    );
    this.#running--;
    this.#wake();
  }

  async #write(answer: Answer): Promise<void> {
    if (this.#stopped) return;
    if (process.stdout.isTTY) this.#bar.clear();
    this.#unwritten++;
    await this.#results.write(answer.text);
    this.#unwritten--;
    this.#tally.answered++;
    if (answer.failed) this.#tally.failed++;
  }

  #showProgress(total: number | undefined): void {
    const { answered, failed } = this.#tally;
    if (this.#running === 0) return;
    const label = `${answered}${total ? ` of ${total}` : ""} jobs done${failed ? `, ${failed} failed` : ""}`;
    this.#bar.update(total ? (answered + this.#crew.partlyDone) / total : undefined, label);
  }
}
