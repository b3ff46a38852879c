import type { ReviewAnswer } from "../../../../state/review.js";

/** The part of a review that differs between the plan and the sources. */
export interface Editor<Draft> {
  element: HTMLElement;
  /** What a reload should bring back. */
  draft(): Draft;
  /** Empty when nothing was changed. Throws when the changes cannot be sent. */
  answer(): ReviewAnswer;
}
