// What passes between the main thread and the workers of a batch.
import type { Demand } from "../../kernel/index.js";
import type { Job } from "../tasks.js";
import type { Answer, Label } from "./answer.js";

export interface WorkerSettings {
  /** The values of the keys that a job leaves out. */
  defaults: Job;
  /** For the whole batch. */
  threads: number;
  memoryLimit: number;
  reportProgress: boolean;
}

export interface Order {
  label: Label;
  job: Job;
}

export type ToWorker = ({ type: "job" } & Order) | { type: "granted"; request: number; threads: number };

export type FromWorker =
  | { type: "answer"; answer: Answer; milliseconds: number }
  | { type: "progress"; fraction: number }
  | { type: "acquire"; request: number; demand: Demand }
  | { type: "release"; request: number };
