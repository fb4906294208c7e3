// Divisors of degree 0, as people, Sage and Magma write them. Nothing here knows the prime.
import { abridge, ColemanError, checkKeys, invalid, isRecord, show } from "../errors.js";
import { checkLimit, metered } from "../limits.js";
import { asInteger, checkSize, evaluateScalar } from "../padic/evaluate.js";
import { readInteger } from "../padic/padic.js";
import * as P from "../padic/polynomial.js";
import * as S from "../padic/scalar.js";
import { normalize } from "../syntax/normalize.js";
import { type Expression, namesIn, parse } from "../syntax/parser.js";
import type { Equation, PolynomialInput } from "./curve.js";
import { checkOneVariable, ordinateOf, polynomialOf } from "./equation.js";
import { readPolynomial } from "./read-curve.js";
import type { PointInput } from "./read-point.js";

/**
 * A path; a Mumford pair, with Magma's degree d if it has points at infinity; or text such as "(3, 6) - infinity",
 * Magma's "(x^2 + 1, 2*x, 2)" or Sage's "(x^2 + 1, y - 2*x)".
 */
export type DivisorInput =
  | string
  | { readonly from: PointInput; readonly to: PointInput }
  | { readonly u: PolynomialInput; readonly v: PolynomialInput; readonly d?: number }
  | readonly PolynomialInput[];

export interface Path {
  from: unknown;
  to: unknown;
}

/** The points where u = 0 and y + h/2 = v. Here u is monic, and v of lower degree. */
export interface Mumford {
  u: P.Polynomial;
  v: P.Polynomial;
  /** On a model of even degree: a further point at infinity, as (1 : y : 0), and its multiplicity. */
  infinite?: { y: S.Scalar; times: number };
}

type Given = [u: P.Polynomial, v: P.Polynomial, d: bigint | undefined];

const KINDS = `{ from, to }, a Mumford pair { u, v }, or text such as "(3, 6) - infinity" or "(x^2 + 1, 2*x, 2)"`;
const POINT = String.raw`[([][^a-z]*?[)\]]|(?:infinity|infty|inf|oo)[+-]?`;
const DIFFERENCE = new RegExp(`^(${POINT}) ?- ?(${POINT})$`, "i");
const WRAPPED = /^(?:[A-Za-z]\w* ?:?= ?)?(?:(?:elt ?)?<(?:[^|]{0,40}\|)?(.*)>|J ?\((.*)\)|(.*))$/;

export function readDivisor(equation: Equation, input: unknown): Path | Mumford {
  return metered(() => {
    if (typeof input === "string") return fromText(equation, normalize(input));
    const record = Array.isArray(input) && input.length <= 3 ? { u: input[0], v: input[1], d: input[2] } : input;
    if (isRecord(record) && record.from !== undefined && record.to !== undefined) {
      checkKeys(record, ["from", "to"], "the divisor");
      return { from: record.from, to: record.to };
    }
    if (!isRecord(record) || record.u === undefined || record.v === undefined) {
      throw invalid(`The divisor is ${show(input)}, but must be ${KINDS}.`);
    }
    checkKeys(record, ["u", "v", "d"], "the divisor");
    return checked(equation, fromRecord(record));
  });
}

function fromRecord({ u, v, d }: Record<string, unknown>): Given {
  const names = new Set<string>();
  const abscissae = readPolynomial(u, "u", names);
  const ordinate = typeof v === "string" ? ordinateOf(parse(normalize(v)), names) : readPolynomial(v, "v");
  return [abscissae, ordinate, d === undefined ? undefined : readInteger(d, "The degree d")];
}

function fromText(equation: Equation, text: string): Path | Mumford {
  const difference = text.length < 10_000 ? DIFFERENCE.exec(text) : null;
  if (difference) return { from: difference[2], to: difference[1] };
  const node = parse((WRAPPED.exec(text) as RegExpExecArray).slice(1).join("").trim());
  const [u, v, d, extra]: (Expression | undefined)[] = node.kind === "list" ? node.items : [node];
  if (u?.kind === "number" && u.digits === 1n && u.powerOfTen === 0 && !v) return { u: [S.ONE], v: [] };
  if (!u || !v || extra) throw invalid(`The divisor is ${show(text)}, but must be ${KINDS}.`);
  const names = namesIn(u);
  checkOneVariable([...names]);
  return checked(equation, [polynomialOf(u), ordinateOf(v, names), d && asInteger(evaluateScalar(d), "The degree d")]);
}

function checked(equation: Equation, [given, y, d]: Given): Mumford {
  const { F, h } = equation;
  [...given, ...y].map((c) => checkSize(c).p).reduce(S.sharedPrime, equation.p);
  const times = d === undefined ? 0 : Number(d) - P.degree(given);
  const name = `(${abridge(P.format(given))}, ${abridge(P.format(y))})`;
  if (given.length === 0 || (given.length === 1 && y.length > 0 && times === 0)) {
    throw invalid(`${name} is no Mumford pair. For a point P, write "P - infinity" or { from, to }.`);
  }
  const u = P.monic(given).with(-1, S.ONE);
  const Y = P.add(y, P.scale(h, S.HALF));
  const v = P.divide(Y, u).remainder;
  const checkZero = (coefficients: P.Polynomial, fault: string): void => {
    if (coefficients.every(S.mayBeZero)) return;
    throw new ColemanError("NOT_ON_CURVE", `The Mumford pair ${name} is not on the curve: ${fault}. Check both.`);
  };
  checkZero(P.divide(P.subtract(F, P.multiply(v, v)), u).remainder, "u does not divide v^2 + hv - f");
  checkDegree(equation, P.degree(u), times);
  if (times === 0 || equation.degree % 2 === 1) return { u, v };
  const top = P.subtract(F, P.multiply(Y, Y)).slice(Math.max(0, F.length - times));
  checkZero(top, "d is above the degree of u, but y = v does not pass through infinity that often");
  return { u, v, infinite: { y: y[equation.genus + 1] ?? S.ZERO, times } };
}

function checkDegree({ degree }: Equation, finite: number, infinite: number): void {
  if (infinite < 0) throw invalid(`The degree d of the divisor is below ${finite}, the degree of u. Check it.`);
  checkLimit("expressionDegree", finite + infinite);
  if (degree % 2 === 1 || (finite + infinite) % 2 === 0) return;
  throw invalid(
    "A Mumford pair of odd degree is ambiguous, since a model of even degree has two points at infinity. " +
      "Give Magma's triple (u, v, d) with d even, or { from, to }.",
  );
}
