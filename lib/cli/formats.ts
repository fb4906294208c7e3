// Results as JSON, and as expressions for other systems. Only numbers and our own names are ever written.
import type { Padic } from "../index.js";

export const FORMATS = ["text", "json", "sage", "gp", "magma"] as const;
export type Format = (typeof FORMATS)[number];

/** How one system spells each kind of result. */
export interface Dialect {
  padic(value: Padic): string;
  /** From text such as "-3/4". */
  fraction(text: string): string;
  vector(entries: readonly Padic[]): string;
  matrix(rows: readonly (readonly Padic[])[]): string;
  /** In x, over the integers, from the constant term up. */
  polynomial(coefficients: readonly bigint[]): string;
  /** Of expressions that may be of different kinds. */
  tuple(expressions: readonly string[]): string;
}

/** A command's result: as it is for JSON, and how to write it for people and for other systems. */
export interface Output {
  value: unknown;
  text(): string;
  expression(dialect: Dialect): string;
}

export function render(output: Output, format: Format): string {
  if (format === "text") return output.text();
  return format === "json" ? toJson(output.value) : output.expression(DIALECTS[format]);
}

/** Integers become text, as p-adics do, so that no reader of JSON rounds them. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, inner: unknown) => (typeof inner === "bigint" ? String(inner) : inner));
}

const list = (items: readonly unknown[]): string => `[${items.join(", ")}]`;

/** The digits as one fraction, since a sum of thousands of terms would overflow Sage's and gp's parsers. */
const lift = (value: Padic): string => String(value.lift());

/** The relative precision that a field needs to hold every digit of these. */
const width = (values: readonly Padic[]): number =>
  values.reduce((most, { precision, valuation }) => Math.max(most, precision - Math.min(0, valuation)), 1);

const sageFraction = (text: string): string => text.replace(/^(-?\d+)\//, "QQ($1)/");

/** Valid with and without Sage's preparser. */
function sageEntries(all: readonly Padic[]): (value: Padic) => string {
  const digits = width(all);
  return (value) => `Qp(${value.p}, ${digits})(${sageFraction(lift(value))}, absprec=${value.precision})`;
}

const sage: Dialect = {
  padic: (value) => sageEntries([value])(value),
  fraction: sageFraction,
  vector: (entries) => `vector(${list(entries.map(sageEntries(entries)))})`,
  matrix(rows) {
    const entry = sageEntries(rows.flat());
    return `matrix(${list(rows.map((row) => list(row.map(entry))))})`;
  },
  polynomial: (coefficients) => `PolynomialRing(ZZ, "x")(${list(coefficients)})`,
  tuple: list,
};

const gp: Dialect = {
  padic: (value) => `${lift(value)} + O(${value.p}^${value.precision})`,
  fraction: String,
  vector: (entries) => list(entries.map(gp.padic)),
  matrix: (rows) => `Mat([${rows.map((row) => row.map(gp.padic).join(", ")).join("; ")}])`,
  polynomial: (coefficients) => `Polrev(${list(coefficients)})`,
  tuple: list,
};

const magmaEntry = (value: Padic): string => `K!(${lift(value)}) + O((K!${value.p})^${value.precision})`;
const overField = (expression: string, all: readonly Padic[]): string =>
  `(${expression} where K is pAdicField(${all[0].p}, ${width(all)}))`;

const magma: Dialect = {
  padic: (value) => overField(magmaEntry(value), [value]),
  fraction: String,
  vector: (entries) => overField(`Vector(K, ${list(entries.map(magmaEntry))})`, entries),
  matrix: (rows) => overField(`Matrix(K, ${list(rows.map((row) => list(row.map(magmaEntry))))})`, rows.flat()),
  polynomial: (coefficients) => `Polynomial(${list(coefficients)})`,
  tuple: (expressions) => `[* ${expressions.join(", ")} *]`,
};

const DIALECTS = { sage, gp, magma };
