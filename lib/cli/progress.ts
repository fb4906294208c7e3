import { describeSeconds } from "../kernel/index.js";

export interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** A job that ends sooner shows no bar. */
const QUIET_MS = 500;
const REDRAW_MS = 80;
const BAR_WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";

/** One line on a terminal, drawn over and over. Anywhere else it writes nothing. */
export class ProgressBar {
  readonly enabled: boolean;
  readonly #terminal: Terminal;
  readonly #now: () => number;
  readonly #started: number;
  #nextDraw: number;
  #visible = false;

  constructor(terminal: Terminal = process.stderr, now = (): number => performance.now()) {
    this.enabled = terminal.isTTY === true && process.env.TERM !== "dumb";
    this.#terminal = terminal;
    this.#now = now;
    this.#started = now();
    this.#nextDraw = this.#started + QUIET_MS;
  }

  /** Without a fraction, as when jobs come from a pipe, only the label is shown. */
  update(fraction: number | undefined, label = ""): void {
    const now = this.#now();
    if (!this.enabled || now < this.#nextDraw) return;
    this.#nextDraw = now + REDRAW_MS;
    const parts = fraction === undefined ? [label] : [...gauge(fraction, (now - this.#started) / 1000), label];
    const width = (this.#terminal.columns || 80) - 1;
    this.#terminal.write(ERASE_LINE + parts.filter(Boolean).join("  ").slice(0, width));
    this.#visible = true;
  }

  clear(): void {
    if (this.#visible) this.#terminal.write(ERASE_LINE);
    this.#visible = false;
  }
}

function gauge(fraction: number, elapsedSeconds: number): string[] {
  const done = Math.min(1, Math.max(0, fraction));
  const bar = "#".repeat(Math.floor(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
  const left = done > 0 ? `${describeSeconds(Math.ceil((elapsedSeconds * (1 - done)) / done))} left` : "";
  return [`[${bar}] ${Math.floor(100 * done)}%`, left];
}
