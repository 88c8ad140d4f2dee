import type { ClassSource } from "./class-source";

/** A class source that records or replays what the file system said, as compiling and a compiled context do. */
export interface DiscoveringSource {
  discover<T>(question: string, answer: () => T): T;
}

/**
 * Asks the file system something that a compiled context must know without it, such as which modules hold components.
 * The answer must be plain JSON. Files appear in it, and in the question, only as absolute paths inside strings.
 */
export function discover<T>(classes: ClassSource & Partial<DiscoveringSource>, question: string, answer: () => T): T {
  return classes.discover ? classes.discover(question, answer) : answer();
}
