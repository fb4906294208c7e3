// The example of section 10 of Best's "Explicit Coleman integration in larger characteristic".
import { colemanIntegrals, hyperellipticCurve, kernelInfo } from "coleman-integration";

const equation = "y^2 = x^5 + 33/16*x^4 + 3/4*x^3 + 3/8*x^2 - 1/4*x + 1/16";
const p = 2n ** 45n + 59n;
console.log(`Leprévost's curve ${equation}`);
console.log(`The integrals from (-1, 1) to (0, 1/4) at p = 2^45 + 59 = ${p}:\n`);

const started = performance.now();
const integrals = await colemanIntegrals(hyperellipticCurve(equation), [-1, 1], [0, "1/4"], { p, precision: 1 });
const seconds = (performance.now() - started) / 1000;

for (const [i, integral] of integrals.entries()) console.log(`  x^${i} dx/2y   ${integral}`);
const { threads, instructionSet } = kernelInfo();
console.log(
  `\n${seconds.toFixed(1)} s (threads: ${threads}, instructions: ${instructionSet}). The paper took 27.8 minutes.`,
);
