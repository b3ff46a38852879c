import { SERIES_COLOURS } from "../charts/chart.js";

const THEME = `
:root {
  color-scheme: light dark;
  --serif: Charter, "Bitstream Charter", "Iowan Old Style", "Sitka Text", Cambria, Georgia, "Noto Serif", serif;
  --sans: system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "Liberation Mono", monospace;
  --paper: #fcfbf8; --raised: #fff; --sunk: #f3f1eb; --rule: #e2dfd6; --ink: #1e2125; --soft: #61666d;
  --accent: #1b5a96; --accent-wash: #e6eef7; --good: #27744f; --good-wash: #e4f1e9;
  --warn: #875400; --warn-line: #d99a1f; --warn-wash: #fcf1d6; --bad: #ad2c24; --bad-wash: #fce8e4;
  ${SERIES_COLOURS.map((colour, i) => `--series-${i}: #${colour};`).join(" ")}
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #15171a; --raised: #22262b; --sunk: #1e2125; --rule: #33383e; --ink: #e5e3de; --soft: #9da3ab;
    --accent: #8dbdf0; --accent-wash: #1f3146; --good: #72c79b; --good-wash: #1a3026;
    --warn: #edbd62; --warn-line: #d9a441; --warn-wash: #382d15; --bad: #f5978d; --bad-wash: #3e211e;
    --series-0: #6fa8e6; --series-1: #f0a35e; --series-2: #5cc39a; --series-3: #d795c8; --series-4: #aab0b8;
  }
}
.supported, .agreed, .high { --tone: var(--good); --line: var(--good); --wash: var(--good-wash); }
.partial, .medium, .notice, .doubts li:has(.claim.partial) { --tone: var(--warn); --line: var(--warn-line); --wash: var(--warn-wash); }
.unsupported, .contradicted, .low, .doubts { --tone: var(--bad); --line: var(--bad); --wash: var(--bad-wash); }
.unchecked, .comparison { --tone: var(--soft); --line: var(--soft); --wash: var(--sunk); }
.comparison .doubtful { --tone: var(--bad); }
.reasoning { --tone: var(--accent); }
.conflicts { --line: var(--accent); }`;

const PROSE = `
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 1.0625rem/1.65 var(--serif); overflow-wrap: break-word; }
main { position: relative; max-width: 46.5rem; margin: 0 auto; padding: 3.5rem 1.25rem 5rem; }
h1 { margin: 0; font-size: clamp(1.7rem, 5vw, 2.35rem); line-height: 1.18; letter-spacing: -.015em; text-wrap: balance; }
h2 { margin: 2.6rem 0 .8rem; font-size: 1.4rem; line-height: 1.3; letter-spacing: -.01em; }
h3, h4 { margin: 1.7rem 0 .5rem; font: 600 1rem/1.4 var(--sans); }
section { scroll-margin-top: 1.5rem; }
p, ul, ol, blockquote, pre, .table { margin: 0 0 1rem; }
ul, ol { padding-inline-start: 1.3rem; }
li > p, li > ul, li > ol { margin-bottom: .45rem; }
::marker { color: var(--soft); }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
code { padding: .1em .3em; border-radius: 4px; background: var(--sunk); font: .85em var(--mono); }
pre { padding: .85rem 1rem; border-radius: 8px; background: var(--sunk); overflow-x: auto; font: .82rem/1.55 var(--mono); direction: ltr; }
pre code { padding: 0; font: inherit; }
blockquote { padding-inline-start: 1rem; border-inline-start: 3px solid var(--rule); }
blockquote > :last-child { margin-bottom: 0; }
.table { overflow-x: auto; }
table { border-collapse: collapse; }
.table table { width: 100%; font: .875rem/1.5 var(--sans); }
.table th, .table td { min-width: 6.5rem; padding: .55rem .9rem; padding-inline-start: 0; text-align: start; vertical-align: top; }
.table th { border-bottom: 2px solid var(--ink); font-weight: 600; }
.table td { border-bottom: 1px solid var(--rule); }
.chart { margin: 1.4rem 0 1.6rem; font: .8rem/1.5 var(--sans); break-inside: avoid; }
.chart figcaption { margin-bottom: .4rem; font-size: .875rem; font-weight: 600; }
.chart svg { display: block; overflow: visible; direction: ltr; fill: var(--ink); }
.chart line { stroke: var(--series); stroke-width: 2; stroke-linecap: round; }
.chart rect, .chart circle { fill: var(--series); }
.chart .grid { stroke: var(--rule); stroke-width: 1; }
.chart .meta { margin-top: .35rem; }
.chart .soft { fill: var(--soft); }
${SERIES_COLOURS.map((_, i) => `.series-${i} { --series: var(--series-${i}); }`).join("\n")}
.answer { font-size: 1.19rem; line-height: 1.6; }
.answer > blockquote { border-color: var(--accent); }`;

const FRONT = `
.question { margin: .6rem 0 0; color: var(--soft); font-style: italic; }
.question[open] > summary { margin-bottom: .6rem; }
.question > p { margin-bottom: .6rem; padding-inline-start: 1rem; border-inline-start: 3px solid var(--rule); font-size: .93rem; font-style: normal; }
.notice { margin: 1.25rem 0 0; padding: .55rem .9rem; border-inline-start: 4px solid var(--line); background: var(--wash); color: var(--tone); font: 600 .9rem/1.45 var(--sans); }
.notice + .notice { margin-top: 2px; }
.notice code { padding: 0; background: none; }
.summary { display: grid; grid-template-columns: 1fr; grid-auto-flow: column; gap: .9rem 2.4rem; margin: 1.6rem 0 1.9rem; padding: .85rem 0; border-block: 1px solid var(--rule); font-family: var(--sans); }
.summary div { min-width: 0; }
.summary dt, nav p { color: var(--soft); font: 600 .68rem/1.5 var(--sans); letter-spacing: .06em; text-transform: uppercase; }
.summary dd { display: flex; align-items: baseline; margin: 0; font-size: 1.2rem; font-weight: 600; white-space: pre; }
.summary small { color: var(--soft); font-size: .85rem; font-weight: 400; }
.ticks { display: flex; flex: 1; min-width: 0; height: .85rem; margin-inline-start: .8rem; column-gap: 2px; }
.ticks:has(:nth-child(45)) { column-gap: 0; }
.ticks i { flex: 0 1 .45rem; border-radius: 1px; background: var(--line); }
.ticks .unchecked { opacity: .35; }
nav { margin-top: 1.8rem; font: .85rem/1.4 var(--sans); }
nav p { margin: 0 0 .5rem; }
nav ol { margin: 0; padding: 0; list-style: none; }
nav a { display: block; padding: .28rem 0; color: var(--ink); }
nav code { padding: 0; background: none; }
nav li:not(.to-findings) a { color: var(--soft); }
.to-findings + :not(.to-findings) { margin-top: .5rem; padding-top: .5rem; border-top: 1px solid var(--rule); }
@media screen and (min-width: 76rem) {
  nav { position: absolute; inset-block: 2.3rem 5rem; inset-inline-end: 100%; width: 13.5rem; padding-inline-end: 1.5rem; }
  nav > div { position: sticky; top: 2rem; max-height: calc(100vh - 4rem); overflow-y: auto; }
}`;

// Without anchor positioning a card spans the column below its line, so it can never leave the screen.
const EVIDENCE = `
.claim.partial, .claim.unsupported, .claim.contradicted { background: var(--wash); box-shadow: 0 1.5px var(--line); box-decoration-break: clone; -webkit-box-decoration-break: clone; }
.claim.supported:has(.cite:hover, .cite:focus-within) { background: color-mix(in srgb, var(--accent) 9%, transparent); }
.mark { padding-inline: .15rem; color: var(--tone); font: 600 .72rem var(--sans); }
.mark.reasoning { padding: 0; font-size: .9rem; font-weight: 400; line-height: 1; cursor: help; }
.claim .mark { white-space: nowrap; }
.number { padding: .12rem .36rem; border-radius: 5px; background: var(--accent-wash); color: var(--accent); font: 600 .72rem var(--sans); white-space: nowrap; }
.tip { outline: 0; cursor: pointer; }
.cite > .number { margin-inline-start: .22rem; vertical-align: .14em; }
.cite:hover > .number, .cite:focus-within > .number { background: var(--accent); color: var(--paper); }
.tip:focus-visible > :first-child { outline: 2px solid var(--accent); outline-offset: 1px; }
.card { display: none; position: absolute; z-index: 1; inset-inline: 1rem; padding: .9rem 1.05rem; border: 1px solid var(--rule); border-radius: 10px; background: var(--raised); box-shadow: 0 12px 32px #0003, 0 2px 6px #0001; color: var(--ink); font: .85rem/1.45 var(--sans); text-align: start; cursor: auto; }
.tip:focus-within > .card { display: block; }
@media (hover: hover) { .tip:hover > .card { display: block; z-index: 2; } }
@supports (anchor-scope: --tip) and (position-area: bottom) {
  .tip { anchor-scope: --tip; }
  .tip > :first-child { anchor-name: --tip; }
  .card { position: fixed; inset: auto; position-anchor: --tip; position-area: bottom span-all; position-try-fallbacks: flip-block; width: min(29rem, 100vw - 1.5rem); max-height: 60vh; margin: 0 .75rem; overflow-y: auto; }
}
.card > span { display: block; }
.card .title { font-weight: 600; }
.meta { margin: 0; color: var(--soft); font: .78rem/1.5 var(--sans); }
.passage { margin: .65rem 0; padding-inline-start: .75rem; border-inline-start: 3px solid var(--accent); font: .97rem/1.55 var(--serif); }
.meta + .why { margin: .65rem 0; }
.card > .foot { display: flex; justify-content: space-between; gap: 1rem; font-size: .78rem; }
.verdict { color: var(--tone); }
.foot a { font-weight: 600; white-space: nowrap; }`;

const BACK = `
.findings + section:not(.findings), nav + section:not(.findings) { margin-top: 3.2rem; border-top: 1px solid var(--ink); }
section:not(.findings) { font-size: .97rem; }
section:not(.findings) h2 { margin-top: 2.3rem; font: 600 1.08rem/1.3 var(--sans); }
.doubts > ul, .conflicts > ul { padding: 0; list-style: none; }
.doubts > ul > li, .conflicts > ul > li { margin-bottom: .7rem; padding: .85rem 1.05rem .45rem; border: 1px solid var(--rule); border-inline-start: 3px solid var(--line); border-radius: 8px; background: var(--raised); }
.doubts .claim.claim { background: none; box-shadow: none; }
.doubts li > p + p { color: var(--soft); font: .83rem/1.5 var(--sans); }
.doubts li > p + p strong { color: var(--tone); }
.doubts blockquote, .conflicts blockquote { margin-bottom: .5rem; font-size: .93rem; }
.conflicts > ul > li { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: .1rem 1.2rem; }
.conflicts li > p { grid-column: 1 / -1; font: .9rem/1.5 var(--sans); }
.comparison > p { color: var(--soft); font: .85rem/1.5 var(--sans); }
.sources { padding: 0; list-style: none; font: .92rem/1.45 var(--sans); }
.sources li { display: grid; grid-template-columns: 2.4rem minmax(0, 1fr); align-items: baseline; justify-items: start; padding: .6rem 0; border-top: 1px solid var(--rule); overflow-wrap: anywhere; }
.sources a { font-weight: 600; }
.retracted .number { background: var(--bad-wash); color: var(--bad); }
.uncited li { padding: .18rem 0; border: 0; font-size: .85rem; }
.uncited a { font-weight: 400; }
.references h3 { color: var(--soft); font-size: .85rem; }
.usual { margin-bottom: .6rem; }
.address { display: none; }
progress { appearance: none; border: 0; width: 2.6rem; height: .35rem; margin-inline-end: .5rem; border-radius: 1rem; background: var(--rule); vertical-align: .08em; overflow: hidden; }
progress::-webkit-progress-bar { background: none; }
progress::-webkit-progress-value { border-radius: 1rem; background: var(--line); }
progress::-moz-progress-bar { background: var(--line); }
.facts { display: grid; grid-template-columns: 9rem minmax(0, 1fr); gap: .45rem 1rem; font: .85rem/1.5 var(--sans); }
.facts dt { color: var(--soft); }
.facts dd, .facts ul { margin: 0; }
.facts ul { padding: 0; list-style: none; overflow-wrap: anywhere; }
.facts li + li { margin-top: .3rem; }
summary { cursor: pointer; }
footer { margin-top: 3rem; color: var(--soft); font: .75rem var(--sans); }`;

const PHONE_AND_PRINT = `
@media (max-width: 38rem) {
  main { padding-top: 2rem; }
  .answer { font-size: 1.1rem; }
  .summary { grid-template-columns: repeat(3, auto); grid-auto-flow: row; gap: .7rem 1rem; }
  .summary > :first-child { grid-column: 1 / -1; }
  .cite > .number { padding: .25rem .5rem; }
  .conflicts > ul > li, .facts { display: block; }
  .facts dd { margin-bottom: .6rem; }
}
@media print {
  @page { margin: 2cm; }
  html { font-size: 13.5px; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { background: none; }
  main { max-width: none; padding: 0; }
  nav, .tip > .card.card { display: none; }
  .address { display: block; }
  pre { white-space: pre-wrap; }
  .table { overflow: visible; }
  h2, h3, h4 { break-after: avoid; }
  li, tr, blockquote { break-inside: avoid; }
  details::details-content { content-visibility: visible; }
}`;

export const STYLE = [THEME, PROSE, FRONT, EVIDENCE, BACK, PHONE_AND_PRINT].join("");
