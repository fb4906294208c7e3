// Each line of the fixtures says where its answer comes from: Sage, PARI/GP, or a torsion divisor.
import { readFileSync } from "node:fs";

export type Case = Record<string, never>;

export function casesIn(name: string): Case[] {
  const text = readFileSync(new URL(`../fixtures/cases/${name}.jsonl`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}
