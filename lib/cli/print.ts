import { writeError } from "./failure.js";

/** Writes a line to standard output, and resolves once the system has taken it. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(`${text}\n`, (error) => (error ? reject(writeError("standard output", error)) : resolve()));
  });
}
