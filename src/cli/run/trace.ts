import { say } from "../output";

/** Prints each stage as it ends, with the time since the start and since that bean's stage before. */
export function stageTracer(): (bean: string, stage: string) => void {
  const began = performance.now();
  const lastSeen = new Map<string, number>();
  return (bean, stage) => {
    const now = performance.now();
    const took = now - (lastSeen.get(bean) ?? now);
    if (stage !== "begin")
      say(
        `${(now - began).toFixed(1).padStart(8)} ms  ${bean}: ${stage}${stage === "ready" ? "" : ` (${took.toFixed(1)} ms)`}`,
      );
    lastSeen.set(bean, performance.now());
  };
}
