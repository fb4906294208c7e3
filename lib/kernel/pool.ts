import { onAbort } from "./abort.js";

/** What one kernel run needs, and the limits within which it and the runs beside it must stay. */
export interface Demand {
  threads: number;
  bytes: number;
  /** A quick run need not wait behind long ones. */
  quick: boolean;
  threadLimit: number;
  memoryLimit: number;
}

/** Leave to run on so many threads. Its holder must release it, once. */
export interface Ticket {
  threads: number;
  release(): void;
}

/** Decides when a run may start. */
export interface Admission {
  acquire(demand: Demand, signal?: AbortSignal): Ticket | Promise<Ticket>;
}

interface Waiter {
  demand: Demand;
  admit(): void;
}

/**
 * Shares cores and memory between concurrent runs, first come first served.
 * One quick run at a time may go ahead of the queue, on an extra thread, but never beyond the memory.
 */
export class Pool implements Admission {
  #threads = 0;
  #bytes = 0;
  #quickRuns = 0;
  readonly #waiting = new Set<Waiter>();

  acquire(demand: Demand, signal?: AbortSignal): Ticket | Promise<Ticket> {
    if (this.#mayStart(demand, this.#waiting.size === 0)) return this.#take(demand);
    return new Promise((resolve, reject) => {
      const admit = (): void => {
        unwatch();
        resolve(this.#take(demand));
      };
      const waiter = { demand, admit };
      const unwatch = onAbort(signal, () => {
        this.#waiting.delete(waiter);
        reject(signal?.reason);
        // Later, so that the other waiters on this signal have left by then.
        queueMicrotask(() => this.#admitWaiting());
      });
      this.#waiting.add(waiter);
    });
  }

  #mayStart(demand: Demand, first: boolean): boolean {
    if (this.#threads === 0) return true;
    if (this.#bytes + demand.bytes > demand.memoryLimit) return false;
    if (demand.quick && this.#quickRuns === 0) return true;
    return first && this.#threads + demand.threads <= demand.threadLimit;
  }

  #take(asked: Demand): Ticket {
    const threads = Math.max(1, Math.min(asked.threads, asked.threadLimit - this.#threads));
    const demand = { ...asked, threads };
    this.#count(demand, 1);
    const release = (): void => {
      this.#count(demand, -1);
      this.#admitWaiting();
    };
    return { threads, release };
  }

  #count(demand: Demand, sign: 1 | -1): void {
    this.#threads += sign * demand.threads;
    this.#bytes += sign * Math.ceil(demand.bytes);
    if (demand.quick) this.#quickRuns += sign;
  }

  #admitWaiting(): void {
    let first = true;
    for (const waiter of this.#waiting) {
      if (this.#mayStart(waiter.demand, first)) {
        this.#waiting.delete(waiter);
        waiter.admit();
      } else if (this.#quickRuns > 0) return;
      else first = false;
    }
  }
}
