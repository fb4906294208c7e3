// The kernel's engine for linear recurrences, on its own.
import { ColemanError, checkKeys, invalid, isRecord, show, unsupported } from "./errors.js";
import { runProducts } from "./kernel/index.js";
import { checkLimit } from "./limits.js";
import { type Options, readOptions } from "./options.js";
import { type NumberInput, readInteger, readScalar } from "./padic/padic.js";
import { residue } from "./padic/rational.js";
import { format, valuation } from "./padic/scalar.js";
import { inSlices, mapping } from "./work.js";

/** M(X) = constant + X * linear, for square matrices of one size, by rows. */
export interface Recurrence {
  constant: readonly (readonly NumberInput[])[];
  linear: readonly (readonly NumberInput[])[];
}

const END_BOUND = 2n ** 62n;

function checkSquare(matrix: unknown, name: string, size: number): unknown[][] {
  const isRow = (row: unknown): row is unknown[] => Array.isArray(row) && row.length === size;
  if (size > 0 && isRow(matrix) && Array.from(matrix).every(isRow)) return matrix as unknown[][];
  throw invalid(`The matrix "${name}" must be a list of rows, square, not empty, and of the same size as the other.`);
}

function readEntry(entry: unknown, p: bigint, precision: number): bigint {
  const scalar = readScalar(entry, "An entry of the recurrence", p);
  if (scalar.precision >= precision && valuation(scalar, p) >= 0) return residue(scalar.center, p, precision);
  throw invalid(`The entry ${show(format(scalar))} must be integral at p and known to the precision ${precision}.`);
}

function readInterval(interval: unknown): [bigint, bigint] {
  if (!Array.isArray(interval) || interval.length !== 2) {
    throw invalid(`An interval must be a pair [a, b], but is ${show(interval)}.`);
  }
  const [a, b] = Array.from(interval, (end) => readInteger(end, "An end of an interval"));
  if (a < 0n || b < a) throw invalid(`An interval [a, b] needs 0 <= a <= b, but is [${show(a)}, ${show(b)}].`);
  if (b >= END_BOUND) throw new ColemanError("LIMIT", `An interval ends at ${show(b)}. The ends must be below 2^62.`);
  return [a, b];
}

/** For each [a, b], the product M(a + 1) M(a + 2) ... M(b), by rows, as residues modulo p^precision. */
export async function intervalProducts(
  recurrence: Recurrence,
  intervals: readonly (readonly NumberInput[])[],
  options: Options,
): Promise<bigint[][][]> {
  if (!isRecord(recurrence)) throw invalid(`The recurrence must be { constant, linear }, but is ${show(recurrence)}.`);
  if (!Array.isArray(intervals)) throw invalid(`The intervals must be a list of pairs, but are ${show(intervals)}.`);
  checkKeys(recurrence, ["constant", "linear"], "the recurrence");
  const size = Array.isArray(recurrence.constant) ? recurrence.constant.length : 0;
  checkLimit("matrixSize", size);
  checkLimit("points", intervals.length);
  checkLimit("productEntries", intervals.length * size * size);
  const { p, precision, algorithm, run, done } = readOptions(options, size);
  if (algorithm !== "auto") throw unsupported("Interval products have one method. Leave out the option algorithm.");
  const readMatrix = (name: keyof Recurrence): Promise<bigint[][]> => {
    const rows = checkSquare(recurrence[name], name, size);
    return inSlices(
      mapping(rows, (row) => Array.from(row, (entry) => readEntry(entry, p, precision))),
      run.signal,
    );
  };
  const [constant, linear] = [await readMatrix("constant"), await readMatrix("linear")];
  const ends = await inSlices(mapping(intervals, readInterval), run.signal);
  const products = await runProducts({ p, precision, constant, linear, intervals: ends }, run);
  done();
  return products;
}
