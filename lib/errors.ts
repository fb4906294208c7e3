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
