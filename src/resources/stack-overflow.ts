/** Told by its text, because under a test runner the error may come from another realm. */
export function isStackOverflow(error: unknown): boolean {
  const { name, message } = Object(error) as Partial<Error>;
  return name === "RangeError" && message?.includes("call stack") === true;
}
