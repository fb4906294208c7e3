export type ColemanErrorCode =
  "INVALID_INPUT" | "NOT_PRIME" | "BAD_REDUCTION" | "NOT_ON_CURVE" | "POLE" | "UNSUPPORTED" | "LIMIT";

/** Every failure of the package. The message names the cause and the way out. */
export class ColemanError extends Error {
  override readonly name = "ColemanError";
  readonly code: ColemanErrorCode;

  constructor(code: ColemanErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export const invalid = (message: string): ColemanError => new ColemanError("INVALID_INPUT", message);
export const unsupported = (message: string): ColemanError => new ColemanError("UNSUPPORTED", message);

/** Text cut in the middle, so that a message stays readable whatever it quotes. */
export function abridge(text: string): string {
  return text.length <= 100 ? text : `${text.slice(0, 60)} … ${text.slice(-30)}`;
}

/** Any value, as a message quotes it. Runs none of the value's own code. */
export function show(value: unknown): string {
  if (typeof value === "string") return `"${abridge(value)}"`;
  if (typeof value === "bigint") return BigInt.asIntN(8192, value) === value ? abridge(`${value}`) : "a huge integer";
  if (Array.isArray(value)) return `a list of length ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Refuses keys outside `known`, since they are usually typing mistakes. */
export function checkKeys(record: Record<string, unknown>, known: readonly string[], what: string): void {
  for (const key of Object.keys(record)) {
    if (known.includes(key) || record[key] === undefined) continue;
    throw invalid(`Unknown key ${show(key)} in ${what}. The keys are: ${known.join(", ")}.`);
  }
}
