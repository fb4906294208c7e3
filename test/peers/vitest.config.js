import { defineConfig } from "vitest/config";

// These need Sage and gp, and so are not part of `npm test`.
export default defineConfig({ test: { include: ["test/peers/*.check.js"], testTimeout: 300_000 } });
