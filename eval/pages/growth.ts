import { readHtml } from "../../src/documents/html/read-html.js";

const ROUNDS = 5;

function section(number: number): string {
  const sentence = `On day ${number} the water stood <b>well above</b> the <a href="/wall/${number}">old harbour wall</a>. `;
  return `<section class="entry"><h2>Day ${number}</h2><p>${sentence.repeat(5)}</p><ul><li>Ebb<li>Flood</ul>
    <table><tr><th>Port<th>Range<tr><td>Dover<td>${number} m</table><pre>tide --day ${number}</pre></section>`;
}

/** How time and memory grow from a usual page of about 150 kB to one ten times as long. */
function printGrowth(): void {
  for (const [sections, rounds] of [
    [220, 4 * ROUNDS],
    [2200, ROUNDS],
  ] as const) {
    const html = Array.from({ length: sections }, (_, number) => section(number)).join("");
    const times = Array.from({ length: rounds }, () => {
      const start = process.cpuUsage();
      readHtml(html, "https://example.org/");
      const { user, system } = process.cpuUsage(start);
      return (user + system) / 1000;
    });
    const median = times.toSorted((a, b) => a - b)[Math.floor(rounds / 2)] ?? 0;
    const peak = process.resourceUsage().maxRSS / 1000;
    console.log(
      `${Math.round(html.length / 1000)} kB: ${median.toFixed(0)} CPU ms, process peak ${peak.toFixed(0)} MB`,
    );
  }
}

printGrowth();
