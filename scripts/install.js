// npm's install script: compiles the kernel only where no prebuild loads, or when given --from-source.
import { buildKernel, loadableKernel } from "./kernel.js";
import { main } from "./project.js";

await main(() => {
  const asked = process.argv.includes("--from-source");
  if (!asked && loadableKernel()) return;
  if (!asked) console.error(`No prebuilt kernel loads on ${process.platform}-${process.arch}: building from source.`);
  buildKernel();
});
