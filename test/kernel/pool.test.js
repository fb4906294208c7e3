import fc from "fast-check";
import { expect, test } from "vitest";
import { Pool } from "../../lib/kernel/pool.js";

const demand = (own) => ({ threads: 1, bytes: 1, quick: false, threadLimit: 4, memoryLimit: 100, ...own });
const turn = () => new Promise(setImmediate);

test("every run is admitted in the end, and never beyond the memory or one spare thread", async () => {
  const one = fc.record({
    threads: fc.integer({ min: 1, max: 4 }),
    bytes: fc.integer({ min: 1, max: 100 }),
    quick: fc.boolean(),
    turns: fc.nat(3),
  });
  const property = fc.asyncProperty(fc.array(one, { maxLength: 30 }), async (runs) => {
    const pool = new Pool();
    const used = { threads: 0, bytes: 0 };
    const run = async (wanted) => {
      const { threads, release } = await pool.acquire(demand(wanted));
      used.threads += threads;
      used.bytes += wanted.bytes;
      expect(used.threads).toBeLessThanOrEqual(5);
      expect(used.bytes).toBeLessThanOrEqual(100);
      for (let i = 0; i < wanted.turns; i++) await turn();
      used.threads -= threads;
      used.bytes -= wanted.bytes;
      release();
    };
    await Promise.all(runs.map(run));
  });
  await fc.assert(property, { seed: 1 });
});

test("long runs keep their order, and a quick one goes ahead on one thread", async () => {
  const pool = new Pool();
  const order = [];
  const first = pool.acquire(demand({ threads: 3 }));
  const waiting = [4, 1].map(async (threads) => {
    const ticket = await pool.acquire(demand({ threads }));
    order.push(threads);
    ticket.release();
  });
  const quick = pool.acquire(demand({ threads: 4, quick: true }));
  expect(quick.threads).toBe(1);
  quick.release();
  await turn();
  expect(order).toEqual([]);
  first.release();
  await Promise.all(waiting);
  expect(order).toEqual([4, 1]);
});

test("an aborted waiter leaves the queue, and those behind it move up", async () => {
  const pool = new Pool();
  const controller = new AbortController();
  pool.acquire(demand({ threads: 3 }));
  const aborted = pool.acquire(demand({ threads: 4 }), controller.signal);
  const behind = pool.acquire(demand({ threads: 1 }));
  controller.abort("no longer wanted");
  await expect(aborted).rejects.toBe("no longer wanted");
  expect((await behind).threads).toBe(1);
});
