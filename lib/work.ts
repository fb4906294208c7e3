// Long computations in JavaScript, written once and run either at a stretch or in slices.
import { setImmediate as nextTurn } from "node:timers/promises";

/** A computation that yields wherever it may be paused. */
export type Work<Value> = Generator<void, Value, void>;

const SLICE_MS = 10;

export function finish<Value>(work: Work<Value>): Value {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Lets the event loop run between slices, and rejects with the signal's reason once it is aborted. */
export async function inSlices<Value>(work: Work<Value>, signal?: AbortSignal): Promise<Value> {
  for (;;) {
    signal?.throwIfAborted();
    const end = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
    await nextTurn();
  }
}

/** Array.map, with a pause after each item. */
export function* mapping<Item, Value>(items: readonly Item[], map: (item: Item) => Value): Work<Value[]> {
  const values: Value[] = [];
  for (const item of items) {
    values.push(map(item));
    yield;
  }
  return values;
}
