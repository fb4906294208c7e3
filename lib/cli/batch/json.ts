import { isInteger, isSafeNumber, parse } from "lossless-json";
import { abridge, ColemanError, invalid } from "../../errors.js";
import { messageOf } from "../failure.js";

/** Longer integers are refused before BigInt spends quadratic time on them. */
const MAX_INTEGER_DIGITS = 1_000_000;

/** JSON.parse, except that long integers become bigints, and that a repeated key or a rounded number is refused. */
export function parseExactly(text: string): unknown {
  try {
    return parse(text, null, readNumber);
  } catch (error) {
    if (error instanceof ColemanError) throw error;
    if (error instanceof RangeError) throw new ColemanError("LIMIT", "This JSON is nested too deeply.");
    throw invalid(`This is not valid JSON: ${abridge(messageOf(error))}.`);
  }
}

function readNumber(text: string): number | bigint {
  if (text.length > MAX_INTEGER_DIGITS) {
    throw new ColemanError("LIMIT", `A number in JSON may have ${MAX_INTEGER_DIGITS} digits; one here has more.`);
  }
  if (isSafeNumber(text)) return Number(text);
  if (isInteger(text)) return BigInt(text);
  const advice = "If it is meant exactly, put it in quotes.";
  throw invalid(`The JSON number ${abridge(text)} would be rounded. ${advice}`);
}
