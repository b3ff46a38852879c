const LEVELS = { high: 0.65, medium: 0.4 };

/** A result's confidence as readers are given it. The number ranks answers well, but is no probability. */
export function confidenceLevel(confidence: number): "high" | "medium" | "low" {
  if (confidence >= LEVELS.high) return "high";
  return confidence >= LEVELS.medium ? "medium" : "low";
}
