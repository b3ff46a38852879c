interface Drawn {
  text: string;
  x: number;
  y: number;
}

/** False bold and shadows move a glyph by no more than this many ems. */
const REACH = 0.12;
const MAX_IN_SQUARE = 8;

/** Tells whether a glyph has already been drawn in nearly the same place, and remembers it if not. */
export function overprintDetector(): (text: string, x: number, y: number, width: number, size: number) => boolean {
  const squares = new Map<number, Drawn[]>();
  return (text, x, y, width, size) => {
    // The second l of "ll" is near too, but a whole glyph's width away.
    const [across, down] = [Math.min(REACH * size, 0.4 * width), REACH * size];
    const keyOf = (atX: number, atY: number): number => Math.floor(atX / size) * 2 ** 16 + Math.floor(atY / size);
    const isSame = (other: Drawn): boolean =>
      other.text === text && Math.abs(other.x - x) < across && Math.abs(other.y - y) < down;
    const isAt = (atX: number, atY: number): boolean => squares.get(keyOf(atX, atY))?.some(isSame) === true;
    if (
      isAt(x - across, y - down) ||
      isAt(x + across, y - down) ||
      isAt(x - across, y + down) ||
      isAt(x + across, y + down)
    )
      return true;
    const square = squares.get(keyOf(x, y)) ?? [];
    if (square.length < MAX_IN_SQUARE) squares.set(keyOf(x, y), [...square, { text, x, y }]);
    return false;
  };
}
