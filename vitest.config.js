import { defineConfig } from "vitest/config";

export default defineConfig({
  // The limits only catch a hang: no test depends on the speed of the machine.
  test: { include: ["test/**/*.test.{ts,js}"], testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: "100%" },
});
