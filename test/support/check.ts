import { expect } from "vitest";
import { ColemanError, type ColemanErrorCode, type Padic } from "../../lib/index.js";

/** The parameters of a property test that runs the same cases every time. */
export const seeded = (numRuns: number) => ({ seed: 20260, numRuns, endOnFailure: true });

export const texts = (values: readonly unknown[]): string[] => values.map(String);

/** The ColemanError that the call throws or rejects with. Any other outcome fails the test. */
export async function failure(call: () => unknown): Promise<ColemanError> {
  try {
    await call();
  } catch (error) {
    if (error instanceof ColemanError) return error;
    throw error;
  }
  throw new Error("The call succeeded.");
}

export async function expectCode(call: () => unknown, code: ColemanErrorCode, message?: RegExp): Promise<void> {
  const error = await failure(call);
  expect(error.code, error.message).toBe(code);
  if (message) expect(error.message).toMatch(message);
}

/** The known values must be the exact ones cut short, digit for digit. */
export function expectPrefix(known: readonly Padic[], longer: readonly Padic[]): void {
  expect(texts(known)).toEqual(longer.map((value, i) => String(value.truncate(known[i].precision))));
}
