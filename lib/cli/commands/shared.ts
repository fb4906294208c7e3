import { Command, type Option } from "commander";
import { ProgressBar } from "../progress.js";

/** A command with these flags, and these examples at the end of its help. */
export function defineCommand(name: string, description: string, flags: Option[], examples: string): Command {
  const command = new Command(name).summary(description.split(". ")[0]).description(description);
  for (const flag of flags) command.addOption(flag);
  return command.addHelpText("after", `\nExamples:${examples}`);
}

/** Runs a job under a progress bar, if there is a terminal to show it. */
export async function withProgress<Result>(
  job: (onProgress?: (fraction: number) => void) => Promise<Result>,
): Promise<Result> {
  const bar = new ProgressBar();
  try {
    return await job(bar.enabled ? (fraction) => bar.update(fraction) : undefined);
  } finally {
    bar.clear();
  }
}
