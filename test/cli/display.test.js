import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ProgressBar } from "../../lib/cli/progress.js";
import { monicText } from "../../lib/cli/text.js";

beforeEach(() => {
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => {
  vi.unstubAllEnvs();
});

function drawn(terminal, updates) {
  const written = [];
  let now = 0;
  const bar = new ProgressBar({ ...terminal, write: (text) => written.push(text) }, () => now);
  for (const [milliseconds, fraction] of updates) {
    now = milliseconds;
    bar.update(fraction);
  }
  bar.clear();
  return written.map((text) => text.replace("\r\x1b[K", ""));
}

test("the bar shows the time left, and is erased at the end", () => {
  expect(drawn({ isTTY: true }, [[60_000, 0.2]])).toEqual(["[######------------------------] 20%  4 min left", ""]);
});

test("there is no bar for a short job or outside a terminal, and it never wraps", () => {
  expect(drawn({ isTTY: true }, [[100, 0.5]])).toEqual([]);
  expect(drawn({}, [[60_000, 0.5]])).toEqual([]);
  expect(drawn({ isTTY: true, columns: 20 }, [[60_000, 0.5]])[0]).toHaveLength(19);
});

test("a polynomial is written as Sage writes it", () => {
  expect(monicText([49n, -1n, 0n, -12n, 1n])).toBe("x^4 - 12*x^3 - x + 49");
});
