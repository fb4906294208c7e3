import { curveOf, type HyperellipticCurve } from "../curve/curve.js";
import { readPoint } from "../curve/locate.js";
import { formCount } from "../curve/model.js";
import { ownFrame } from "../curve/move.js";
import { inSameDisc, isOrdinary, type Point } from "../curve/point.js";
import type { PointInput } from "../curve/read-point.js";
import { checkEnd, withinDisc } from "../disc/tiny.js";
import { invalid, show, unsupported } from "../errors.js";
import { computeFrobenius, curveDigits, publicMatrix, untilPrecise } from "../frobenius/data.js";
import type { Strategy } from "../frobenius/plan.js";
import { checkLimit } from "../limits.js";
import { subtractVectors } from "../padic/matrix.js";
import { leastValuation, type Padic } from "../padic/padic.js";
import { finish, inSlices, mapping } from "../work.js";
import { Atlas } from "./atlas.js";
import { checkUnitLead, primitiveAt } from "./basis.js";
import { type Contents, readSaved, type SavedColemanData, save } from "./saved.js";
import { isLossless } from "./system.js";

/** The Frobenius matrix of a curve and its primitives at some points: all that integrals between their discs need. */
export interface ColemanData {
  readonly curve: HyperellipticCurve;
  readonly p: bigint;
  readonly precision: number;
  /** By rows. Column j is the image of the form x^j dx/(2y + h). */
  readonly frobenius: readonly (readonly Padic[])[];
  /** primitives[k][j] is f_j at point k. */
  readonly primitives: readonly (readonly Padic[])[];
  /** For ends in the discs of the points, their opposites and the Weierstrass discs. It runs no kernel. */
  integrals(from: PointInput, to: PointInput): Padic[];
  /** What loadColemanData reads. */
  toJSON(): SavedColemanData;
}

function atlasOf({ model, data, forms, precision }: Contents): Atlas {
  const goal = { count: formCount(model, forms), precision: Math.min(precision, model.precision) };
  return new Atlas(model, ownFrame(model), data, goal);
}

/**
 * The derivative of f_i is the pull-back of form i, which is integral, less a row of the matrix applied to the forms.
 * So an error p^m in the point is an error of p^m times an entry of the matrix, at worst.
 */
function publicPrimitives({ model, data, precision, pointPrecisions }: Contents): Padic[][] {
  const loss = leastValuation(data.images.flat());
  return data.anchors.map(({ primitives }, k) => {
    const known = Math.min(
      precision,
      Math.min(pointPrecisions[k], model.precision) + loss,
      curveDigits(model, primitives),
    );
    return primitives.map((value) => value.truncate(known));
  });
}

function integralsFrom(contents: Contents, atlas: Atlas, inputs: readonly unknown[]): Padic[] {
  const { model, precision } = contents;
  const goal = { count: formCount(model, contents.forms), precision };
  const [from, to] = inputs.map((input) => readPoint(model, input));
  for (const point of [from, to]) checkEnd(model, point, goal.count);
  if (inSameDisc(from, to)) return finish(withinDisc(model, from, to, goal.count, precision));
  for (const [name, point] of Object.entries({ start: from, end: to })) {
    if (!isOrdinary(point) || (!point.chart.atInfinity && atlas.covers(point))) continue;
    const disc = point.chart.atInfinity ? "at infinity" : `x = ${show(point.disc[0])} mod ${show(model.p)}`;
    const advice = point.chart.atInfinity
      ? "Use colemanIntegrals"
      : "Compute the data with this point among the others";
    throw invalid(`The data has no point in the residue disc of the ${name} of the path (${disc}). ${advice}.`);
  }
  const [start, end] = [from, to].map((point) => finish(primitiveAt(model, point, goal, atlas)));
  return subtractVectors(end, start);
}

const frozen = (rows: Padic[][]): ColemanData["frobenius"] => Object.freeze(rows.map((row) => Object.freeze(row)));

function publish(contents: Contents, atlas: Atlas): ColemanData {
  const { model, data, precision } = contents;
  return Object.freeze({
    curve: curveOf(model.equation),
    p: model.p,
    precision,
    frobenius: frozen(publicMatrix(model, data, precision)),
    primitives: frozen(publicPrimitives(contents)),
    integrals: (from: PointInput, to: PointInput) => integralsFrom(contents, atlas, [from, to]),
    toJSON: () => save(contents),
  });
}

function checkHasPrimitives(point: Point, index: number): void {
  if (isOrdinary(point) && !point.chart.atInfinity) return;
  const [place, advice] = isOrdinary(point)
    ? ["a disc at infinity", 'Leave it out, and use colemanIntegrals with forms: "holomorphic" there.']
    : ["a Weierstrass disc", "Leave it out: integrals reach every Weierstrass disc without it."];
  throw unsupported(`Point number ${index + 1} lies in ${place}, where the primitives do not converge. ${advice}`);
}

/** Where the linear system loses digits, the data holds that many more than it shows. */
export async function computeColemanData(
  request: Pick<Contents, "model" | "precision" | "forms">,
  inputs: unknown,
  strategy: Strategy,
): Promise<ColemanData> {
  const { model, precision } = request;
  const { signal } = strategy.run;
  if (!Array.isArray(inputs)) throw invalid(`The points must be a list, such as [[0, 1]], but are ${show(inputs)}.`);
  checkLimit("points", inputs.length);
  checkUnitLead(model);
  const points = await inSlices(
    mapping(inputs, (input) => readPoint(model, input)),
    signal,
  );
  points.forEach(checkHasPrimitives);
  const pointPrecisions = points.map((point) => point.precision);
  const start = Math.min(precision, model.precision);
  const { contents, atlas } = await untilPrecise(model.finite, start, strategy, async (working) => {
    const data = await computeFrobenius(
      model.finite,
      points.map((point) => point.at),
      working,
      strategy,
    );
    const contents = { ...request, data, pointPrecisions };
    const atlas = atlasOf(contents);
    const isSafe = points.length === 0 || (await inSlices(isLossless(data), signal));
    return { contents, atlas, missing: isSafe ? 0 : await inSlices(atlas.missingDigits(), signal) };
  });
  return publish(contents, atlas);
}

/** Reads what `toJSON` gave, as text or parsed. Anything damaged, changed or of a newer format is refused. */
export function loadColemanData(json: string | SavedColemanData): ColemanData {
  const contents = readSaved(json);
  return publish(contents, atlasOf(contents));
}
