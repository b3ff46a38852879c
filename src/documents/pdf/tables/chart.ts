import { type Box, heightOf, holdsCentre, widthOf } from "../geometry.js";

/** A chart's grid lines and labels line up as a table's do; its curves give it away. */
export function isChart(box: Box, curves: Box[]): boolean {
  const inside = curves.filter((curve) => holdsCentre(box, curve) && widthOf(curve) < 1.2 * widthOf(box));
  const isLarge = (curve: Box): boolean => widthOf(curve) * heightOf(curve) > 0.15 * widthOf(box) * heightOf(box);
  return inside.length > 5 || inside.some(isLarge);
}
