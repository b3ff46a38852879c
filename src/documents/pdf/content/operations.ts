import type { PDFPageProxy } from "unpdf/pdfjs";
import { compose, IDENTITY, type Matrix } from "../geometry.js";
import type { Operators } from "../open-pdf.js";

/** What `save` and `restore` keep. */
export interface GraphicsState {
  /** From the current space to the page as it is shown. */
  matrix: Matrix;
  fontId: string;
  fontSize: number;
  charSpacing: number;
  wordSpacing: number;
  stretch: number;
  leading: number;
  rise: number;
  renderingMode: number;
  fill: string;
}

export interface Operation {
  name: keyof Operators;
  args: unknown[];
  /** The state once the operation has run; valid until the next one. */
  state: GraphicsState;
}

const NUMBER_SETTERS = {
  setCharSpacing: "charSpacing",
  setWordSpacing: "wordSpacing",
  setLeading: "leading",
  setTextRise: "rise",
  setTextRenderingMode: "renderingMode",
} as const;

/** A page's drawing operations in order, each with the graphics state in force. */
export async function operationsOf(page: PDFPageProxy, ops: Operators): Promise<Iterable<Operation>> {
  const { fnArray, argsArray } = await page.getOperatorList();
  const names = new Map(Object.entries(ops).map(([name, code]) => [code, name as keyof Operators]));
  const pageMatrix = toMatrix(page.getViewport({ scale: 1 }).transform);

  function* walk(): Generator<Operation> {
    const saved: GraphicsState[] = [];
    let state = initialState(pageMatrix);
    for (const [index, code] of fnArray.entries()) {
      const name = names.get(code);
      const args: unknown[] = argsArray[index] ?? [];
      if (!name) continue;
      if (name === "save" || name === "paintFormXObjectBegin") saved.push({ ...state });
      if (name === "restore" || name === "paintFormXObjectEnd") state = saved.pop() ?? state;
      if (name === "beginAnnotation") {
        state = initialState(compose(compose(pageMatrix, toMatrix(args[2])), toMatrix(args[3])));
      }
      update(state, name, args);
      yield { name, args, state };
    }
  }
  return walk();
}

/** A font or picture that an operation names. pdf.js may deliver it after the list. */
export function objectOf(page: PDFPageProxy, id: string): Promise<unknown> {
  return new Promise((resolve) => (id.startsWith("g_") ? page.commonObjs : page.objs).get(id, resolve));
}

export function toMatrix(value: unknown): Matrix {
  const numbers = Array.from((value ?? []) as ArrayLike<number>);
  return numbers.length === 6 ? (numbers as Matrix) : IDENTITY;
}

function initialState(matrix: Matrix): GraphicsState {
  const spacing = { charSpacing: 0, wordSpacing: 0, stretch: 1, leading: 0, rise: 0 };
  return { matrix, fontId: "", fontSize: 0, renderingMode: 0, fill: "#000000", ...spacing };
}

function update(state: GraphicsState, name: keyof Operators, args: unknown[]): void {
  if (name in NUMBER_SETTERS) state[NUMBER_SETTERS[name as keyof typeof NUMBER_SETTERS]] = Number(args[0]);
  else if (name === "transform") state.matrix = compose(state.matrix, toMatrix(args));
  else if (name === "paintFormXObjectBegin") state.matrix = compose(state.matrix, toMatrix(args[0]));
  else if (name === "setHScale") state.stretch = Number(args[0]) / 100;
  else if (name === "setLeadingMoveText") state.leading = -Number(args[1]);
  else if (name === "setFillRGBColor") state.fill = String(args[0]);
  else if (name === "setFont") [state.fontId, state.fontSize] = [String(args[0]), Number(args[1])];
  else if (name === "setGState") {
    const font = (args[0] as [string, unknown[]][]).find(([key]) => key === "Font");
    if (font) update(state, "setFont", font[1]);
  }
}
