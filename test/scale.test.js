// Input near a limit, under caps that a cost quadratic in its size would break many times over.
import { truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { root } from "../scripts/project.js";
import { colemanAfter, dataCap, linesOf, nodeAfter, onLinux, scratch } from "./cli/command.js";

const caps = (kibibytes = 500_000) => `ulimit -t 40; ${dataCap(kibibytes)}`;

test.runIf(onLinux).each([
  ["terms", 'hyperellipticCurve("x^5" + " + 1".repeat(100000)).equals("x^5 + 100000")'],
  ["digits", 'hyperellipticCurve("x^5 + " + "9".repeat(70000)).equals("x^5 + 10^70000 - 1")'],
  ["p-adic digits", 'Padic.parse(String(Padic.from("1/3", 101, 10000))).mul(3).equals(1)'],
  [
    "overlapping intervals",
    `intervalProducts({ constant: [[0]], linear: [[1]] }, Array.from({ length: 1e5 }, (_, i) => [i, 1000002]), options)
      .then((products) => products.every(([[value]], i) => i === 0 ? value === 1000002n
        : value * BigInt(i) % 1000003n === products[i - 1][0][0]))`,
  ],
  [
    "points",
    `colemanData(curve, Array.from({ length: 6000 }, (_, x) => liftX(curve, x, options).slice(0, 1)).flat(), options)
      .then(async (data) => String(loadColemanData(JSON.stringify(data)).integrals([0, 1], [1, 1]))
        === String(await colemanIntegrals(curve, [0, 1], [1, 1], options)))`,
  ],
])("many %s are handled under the caps", (_, claim) => {
  const script = `Object.assign(globalThis, require("./dist/index.js"));
    const curve = hyperellipticCurve("x^5 - x + 1");
    const options = { p: 1000003, precision: 1, threads: 1, memoryLimit: "64M" };
    Promise.resolve(${claim}).then(console.log);`;
  const { stdout, stderr } = nodeAfter(caps(), ["--no-warnings", "-e", script], { cwd: root });
  expect(stdout + stderr).toBe("true\n");
});

test.runIf(onLinux)("a shard of many jobs is found under the caps", () => {
  const input = "x^3 + x + 1\n".repeat(300_000);
  const args = ["batch", "--task", "zeta", "-p", "5", "--threads", "1", "--shard", "150000/150000"];
  expect(linesOf(colemanAfter(caps(), args, { input }).stdout)).toEqual([
    '{"id":150000,"result":["5","3","1"]}',
    '{"id":300000,"result":["5","3","1"]}',
  ]);
});

test.runIf(onLinux)("saved data past its limit is refused before it is read", () => {
  const path = scratch()("data.json");
  writeFileSync(path, "");
  truncateSync(path, 2 ** 31);
  const { stderr } = colemanAfter(caps(200_000), ["integrate", "--data", path, "--from", "0,1", "--to", "1,1"]);
  expect(stderr).toMatch(/^error \(LIMIT\): .*the limit for saved data/);
});
