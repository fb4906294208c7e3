import { getSystemErrorMap } from "node:util";

export const EXIT = { done: 0, failed: 1, usage: 2, closedPipe: 141 } as const;

/** A fault of the command line or of a file, rather than of a job. An empty message is not printed. */
export class CommandError extends Error {
  readonly status: number;

  constructor(status: number, message: string, options?: ErrorOptions) {
    super(message, options);
    this.status = status;
  }
}

export function usageError(message: string): CommandError {
  return new CommandError(EXIT.usage, message);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function systemCode(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}

/** Such as "no space left on device", without Node's codes and the name of the system call. */
function systemReason(error: unknown): string {
  const errno = error instanceof Error && "errno" in error ? Number(error.errno) : Number.NaN;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

/** A reader that has seen enough, as `head` does, is nothing to complain of. */
export function writeError(target: string, cause: unknown, advice = ""): CommandError {
  if (systemCode(cause) === "EPIPE") return new CommandError(EXIT.closedPipe, "", { cause });
  return new CommandError(EXIT.failed, `Cannot write to ${target}: ${systemReason(cause)}.${advice}`, { cause });
}

export function readError(source: string, cause: unknown): CommandError {
  return new CommandError(EXIT.usage, `Cannot read ${source}: ${systemReason(cause)}.`, { cause });
}
