// The spellings of a point. Nothing here knows the curve.
import { checkKeys, invalid, isRecord, show } from "../errors.js";
import { evaluateScalar } from "../padic/evaluate.js";
import { type NumberInput, readScalar } from "../padic/padic.js";
import * as S from "../padic/scalar.js";
import { normalize } from "../syntax/normalize.js";
import { parse } from "../syntax/parser.js";

/** [x, y], weighted projective [x, y, z], { x, y }, or text such as "(0, 1)", "(1 : 0 : 0)" or "infinity+". */
export type PointInput = string | readonly NumberInput[] | { readonly x: NumberInput; readonly y: NumberInput };

/** `sign` is 0 for plain "infinity". Affine points have z = 1. */
export type GivenPoint = { sign: number } | { x: S.Scalar; y: S.Scalar; z: S.Scalar };

const INFINITY = /^(?:(?:the)?pointat)?([+-]?)(?:infinity|infty|inf|oo)([+-]?)$/i;
const NAME = /^[A-Za-z]\w* ?:?= ?/;
const CONSTRUCTOR = /^(?!O ?\(|Mod ?\()[A-Z]\w*(?:\.point)? ?(?=[([])/;

export function readGivenPoint(input: unknown, p: bigint | undefined): GivenPoint {
  if (input === Number.POSITIVE_INFINITY) return { sign: 0 };
  if (typeof input === "string") return fromText(input, p);
  if (Array.isArray(input) && input.length <= 3) {
    return fromCoordinates(
      Array.from(input, (c, i) => readScalar(c, `The coordinate ${"xyz"[i]}`, p)),
      input,
    );
  }
  if (!isRecord(input) || input.x === undefined) throw notAPoint(input);
  checkKeys(input, ["x", "y"], "a point");
  return readGivenPoint([input.x, input.y], p);
}

function notAPoint(input: unknown): Error {
  return invalid(`Expected a point, such as [0, 1], "(0, 1)", "(0 : 1 : 1)" or "infinity", but got ${show(input)}.`);
}

function fromText(input: string, p: bigint | undefined): GivenPoint {
  const text = normalize(input).replace(NAME, "").replace(CONSTRUCTOR, "");
  const infinity = INFINITY.exec(text.replace(/[ (){}^_]/g, ""));
  if (infinity && !(infinity[1] && infinity[2])) return { sign: ["-", "", "+"].indexOf(infinity[1] + infinity[2]) - 1 };
  let node = parse(text);
  if (node.kind === "list" && node.items.length === 1 && node.items[0].kind === "list") node = node.items[0];
  if (node.kind !== "list") throw notAPoint(input);
  const coordinates = node.items.map((item) => evaluateScalar(item, p));
  for (const c of coordinates) S.sharedPrime(c.p, p);
  return fromCoordinates(coordinates, input);
}

/** PARI's [0] and Sage's (0 : 1 : 0) are the point at infinity. */
function fromCoordinates(coordinates: readonly S.Scalar[], input: unknown): GivenPoint {
  const [x, y, z = S.ONE] = coordinates;
  if (coordinates.length === 1 && S.isExactZero(x)) return { sign: 0 };
  if (coordinates.length !== 2 && coordinates.length !== 3) throw notAPoint(input);
  if (!S.mayBeZero(x) || !S.mayBeZero(z)) return { x, y, z };
  if (S.mayBeZero(y)) throw invalid("All three projective coordinates of the point may be 0. Check them.");
  return { sign: 0 };
}

export function formatGivenPoint(point: GivenPoint): string {
  if ("sign" in point) return `infinity${["-", "", "+"][point.sign + 1]}`;
  const [x, y, z] = [point.x, point.y, point.z].map(S.format);
  return z === "1" ? `(${x}, ${y})` : `(${x} : ${y} : ${z})`;
}
