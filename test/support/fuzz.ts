/** Options for `fc.assert`: quick and seeded in CI, longer and freshly seeded under `npm run fuzz`. */
export function fuzzOptions(quickRuns = 300) {
  return {
    seed: Number(process.env.FUZZ_SEED ?? 20261220),
    numRuns: quickRuns * Number(process.env.FUZZ_FACTOR ?? 1),
  };
}
