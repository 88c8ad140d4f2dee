/** Declares a suite that needs the PostgreSQL of `.ci/databases`, or says that it was skipped. */
export function describePostgres(title: string, suite: (url: string) => void) {
  const url = process.env.BEANWIRE_TEST_POSTGRES;
  if (!url) process.stderr.write(`SKIPPED on PostgreSQL: ${title} (BEANWIRE_TEST_POSTGRES is not set)\n`);
  (url ? describe : describe.skip)(`${title} on PostgreSQL`, () => suite(url ?? ""));
}
