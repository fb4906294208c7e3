// Each line of the fixtures says where its answer comes from: Sage, PARI/GP, or a torsion divisor.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  colemanData,
  colemanIntegral,
  colemanIntegrals,
  frobeniusMatrix,
  frobeniusPolynomial,
} from "../../lib/index.js";
import { expectCode } from "../support/check.js";

type Case = Record<string, never>;

function casesIn(name: string): Case[] {
  const text = readFileSync(new URL(`../fixtures/cases/${name}.jsonl`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

async function answer({ task, curve, from, to, form, points, p, precision, forms }: Case, algorithm: never) {
  const options = { p, precision, forms, algorithm };
  if (task === "integrals") return colemanIntegrals(curve, from, to, options);
  if (task === "integral") return colemanIntegral(curve, form, from, to, options);
  if (task === "frobenius") return frobeniusMatrix(curve, options);
  if (task === "zeta") return (await frobeniusPolynomial(curve, options)).map(String);
  const { frobenius, primitives } = await colemanData(curve, points, options);
  return { frobenius, primitives };
}

describe.each([
  ["paper", "harvey"],
  ["paper", "vertical"],
  ["core", "harvey"],
  ["core", "vertical"],
  ["general", "auto"],
  ["reported", "auto"],
])("%s by %s", (name, algorithm) => {
  test.each(casesIn(name))("$id", async (job) => {
    const run = () => answer(job, algorithm as never);
    if (job.expectError) await expectCode(run, job.expectError);
    else expect(JSON.parse(JSON.stringify(await run()))).toEqual(job.expect);
  });
});
