/** The sums that a claim shows, worked again by code. Nothing in them is ever run. */
interface Working {
  /** Why one of them is wrong. */
  mistake?: string;
}

const NUMBER = String.raw`(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?`;
/** A number may carry a currency before it and a word or two of units after it. */
const AMOUNT = String.raw`[$€£¥]?${NUMBER}(?: ?%|(?: ?(?!x\b)\p{L}{1,14}){0,2})`;
const OPERATOR = "(?: ?[×*÷/+−] ?| [x–-] )";
const TERM = String.raw`\({0,3}${AMOUNT}\){0,3}`;
const EQUATION = new RegExp(
  String.raw`(?<![\p{L}\p{N}.,])(${TERM}(?:${OPERATOR}${TERM}){1,20}) ?([=≈]) ?(about |roughly |~)?([−-]?)[$€£¥]?(${NUMBER})(?![\d.,]*${OPERATOR}\(?\d)( ?%| ?\p{L}+)?`,
  "gu",
);
const TOKEN = new RegExp(`${NUMBER}(?: ?%)?|[()×*÷/+−]|(?<= )[x–-](?= )`, "gu");
/** Between the units of the inputs and that of the result. */
const CONVERSIONS = [24, 60, 100, 1000, 1024, 3600, 1e6, 1024 ** 2, 1e9].flatMap((factor) => [factor, 1 / factor]);
const ROUGHLY = 0.05;

/** Undefined for a claim that shows no arithmetic. */
export function checkArithmetic(claim: string): Working | undefined {
  const equations = [...claim.replace(/`[^`]*`/g, "").matchAll(EQUATION)].flatMap((match) => {
    const [, left = "", sign, about, minus, written = "", unit = ""] = match;
    const tokens = left.match(TOKEN) ?? [];
    const value = evaluate(tokens);
    if (value === undefined) return [];
    const stated = numberOf(written) * (minus ? -1 : 1);
    const lastPlace = 10 ** -(written.split(".")[1]?.length ?? 0);
    const leeway = Math.max(lastPlace / 2, sign === "≈" || about ? Math.abs(stated) * ROUGHLY : 0) + 1e-9;
    const changesUnit =
      unit.includes("%") ||
      (/\p{L}{2}|\d ?[a-wyz]/iu.test(left) && !new RegExp(String.raw`\d ?${unit.trim()}\b`).test(left));
    const isRight = [1, ...(changesUnit ? CONVERSIONS : [])].some(
      (factor) => Math.abs(value * factor - stated) <= leeway,
    );
    const mistake = isRight
      ? undefined
      : `${left.trim()} is ${Number(value.toPrecision(4)).toLocaleString("en", { maximumFractionDigits: 8 })}, not ${written}.`;
    return { mistake };
  });
  if (equations.length === 0) return undefined;
  return { mistake: equations.find(({ mistake }) => mistake)?.mistake };
}

function numberOf(written: string): number {
  return Number.parseFloat(written.replaceAll(",", "")) / (written.endsWith("%") ? 100 : 1);
}

/** By the usual precedence. A bracket that the sentence opened around the whole sum need not close. */
function evaluate(tokens: string[]): number | undefined {
  let at = 0;
  function operand(): number {
    const token = tokens[at++] ?? "";
    if (token !== "(") return numberOf(token);
    const value = sum();
    at++;
    return value;
  }
  function product(): number {
    let value = operand();
    while (/^[×*x÷/]$/.test(tokens[at] ?? ""))
      value = /[÷/]/.test(tokens[at++] ?? "") ? value / operand() : value * operand();
    return value;
  }
  function sum(): number {
    let value = product();
    while (/^[+−–-]$/.test(tokens[at] ?? "")) value = tokens[at++] === "+" ? value + product() : value - product();
    return value;
  }
  const value = sum();
  return Number.isFinite(value) && at >= tokens.length ? value : undefined;
}
