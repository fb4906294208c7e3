// Results for people to read.

/** Lines of a label and a value, with the values aligned. */
export function labelled(lines: readonly (readonly [label: string, value: unknown])[]): string {
  const width = Math.max(...lines.map(([label]) => label.length));
  return lines.map(([label, value]) => `${label.padEnd(width)}  ${value}`).join("\n");
}

/** As Sage prints a matrix, but with commas, since the entries have spaces of their own. */
export function matrixText(rows: readonly (readonly unknown[])[]): string {
  const cells = rows.map((row) => row.map(String));
  const widths = cells[0].map((_, j) => cells.reduce((most, row) => Math.max(most, row[j].length), 0));
  return cells.map((row) => `[${row.map((cell, j) => cell.padStart(widths[j])).join(", ")}]`).join("\n");
}

/** A monic polynomial in x, given from the constant term up and written from the leading one down. */
export function monicText(coefficients: readonly bigint[]): string {
  const terms = coefficients.map((coefficient, i) => {
    const size = coefficient < 0n ? -coefficient : coefficient;
    const factors = [...(size !== 1n || i === 0 ? [size] : []), ...(i === 0 ? [] : [i === 1 ? "x" : `x^${i}`])];
    return coefficient === 0n ? "" : ` ${coefficient < 0n ? "-" : "+"} ${factors.join("*")}`;
  });
  return terms.reverse().join("").slice(" + ".length);
}
