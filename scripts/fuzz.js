// The property tests, with a fresh seed and many more runs. FUZZ_SEED repeats a run, and FUZZ_FACTOR sets its length.
const { spawnSync } = require("node:child_process");

const { FUZZ_SEED = String(Date.now() % 2 ** 31), FUZZ_FACTOR = "30" } = process.env;
console.log(`FUZZ_SEED=${FUZZ_SEED} FUZZ_FACTOR=${FUZZ_FACTOR}`);

const jest = [
  "--experimental-vm-modules",
  require.resolve("jest/bin/jest"),
  "--testTimeout=3600000",
  "\\.fuzz\\.test\\.ts$",
];
const { status } = spawnSync(process.execPath, jest, {
  stdio: "inherit",
  env: { ...process.env, FUZZ_SEED, FUZZ_FACTOR },
});
process.exitCode = status ?? 1;
