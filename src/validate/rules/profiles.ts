import { nearest } from "../../errors/suggest";
import type { Analysis } from "../analysis-types";

/** A profile that no file mentions may still select property files, so only a near miss is reported. */
export function check(analysis: Analysis): void {
  const declared = analysis.loader.profileNames;
  for (const name of analysis.host.environment.getActiveProfiles()) {
    const meant = declared.has(name) ? undefined : nearest(name, declared);
    if (meant === undefined) continue;
    const message = `The profile "${name}" is active, but no file mentions it. Did you mean "${meant}"?`;
    analysis.warn({ code: "invalid-profile", message });
  }
}
