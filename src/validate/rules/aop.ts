import type { Analysis } from "../analysis-types";

export function check(_analysis: Analysis): void {}
