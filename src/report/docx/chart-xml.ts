// Word's own kind of chart, which it draws in any script and lets a reader restyle. The releases of `docx` that
// write charts need Node 22, so the XML is written here.
import { ImportedXmlComponent, type ParagraphChild } from "docx";
import { type Chart, describeChart, SERIES_COLOURS, type Series } from "../charts/chart.js";
import { shapesOf, ticksOf } from "../charts/shapes.js";
import { type Markup, html as xml } from "../html/markup.js";
import { COLOURS } from "../print/blocks.js";
import { TEXT_WIDTH } from "./styles.js";

const SCHEMAS = "http://schemas.openxmlformats.org";
const CHART_SCHEMA = `${SCHEMAS}/drawingml/2006/chart`;
const DRAWING_SCHEMA = `${SCHEMAS}/drawingml/2006/main`;
const EMU = { perTwip: 635, perPixel: 9525 };
const TITLE_PIXELS = 50;

export function relationshipIdOf(number: number): string {
  return `rIdChart${number}`;
}

/** The place in the text where the chart of this number is drawn. */
export function chartDrawing(chart: Chart, number: number): ParagraphChild {
  const pixels = shapesOf(chart).height * 0.85 + TITLE_PIXELS * (chart.caveat ? 1.5 : 1);
  const element = (name: string, attributes?: object, ...children: ImportedXmlComponent[]): ImportedXmlComponent => {
    const component = new ImportedXmlComponent(name, attributes);
    for (const child of children) component.push(child);
    return component;
  };
  const reference = element("c:chart", { "xmlns:c": CHART_SCHEMA, "r:id": relationshipIdOf(number) });
  const inline = element(
    "wp:inline",
    undefined,
    element("wp:extent", { cx: TEXT_WIDTH * EMU.perTwip, cy: Math.round(pixels * EMU.perPixel) }),
    element("wp:docPr", { id: number, name: `Chart ${number}`, descr: describeChart(chart) }),
    element("a:graphic", { "xmlns:a": DRAWING_SCHEMA }, element("a:graphicData", { uri: CHART_SCHEMA }, reference)),
  );
  return element("w:r", undefined, element("w:drawing", undefined, inline));
}

export function chartXml(chart: Chart): string {
  const isBars = chart.kind === "bars";
  const drawn = isBars ? withoutEmptyCategories(chart) : chart;
  const series = drawn.series.map((one, i) => seriesXml(drawn, one, i));
  const axes = xml`<c:axId val="1"/><c:axId val="2"/>`;
  const plot = isBars
    ? xml`<c:barChart><c:barDir val="bar"/><c:grouping val="clustered"/><c:varyColors val="0"/>${series}<c:gapWidth val="60"/>${axes}</c:barChart>`
    : xml`<c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>${series}<c:marker val="1"/>${axes}</c:lineChart>`;
  const title = [textXml(chart.title, 1000, true), chart.caveat && textXml(chart.caveat, 800, false)];
  const legend = series.length > 1 && xml`<c:legend><c:legendPos val="b"/><c:overlay val="0"/></c:legend>`;
  return xml`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<c:chartSpace xmlns:c="${CHART_SCHEMA}" xmlns:a="${DRAWING_SCHEMA}"><c:roundedCorners val="0"/><c:chart>
<c:title><c:tx><c:rich><a:bodyPr/>${title}</c:rich></c:tx><c:overlay val="0"/></c:title><c:autoTitleDeleted val="0"/>
<c:plotArea><c:layout/>${plot}${axesXml(chart)}</c:plotArea>${legend}<c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/></c:chart>
<c:spPr><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr>
<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="900">${fillXml(COLOURS.ink)}</a:defRPr></a:pPr></a:p></c:txPr></c:chartSpace>`
    .html;
}

function withoutEmptyCategories(chart: Chart): Chart {
  const isDrawn = (_: unknown, i: number): boolean => chart.series.some(({ points }) => points[i]);
  const series = chart.series.map(({ name, points }) => ({ name, points: points.filter(isDrawn) }));
  return { ...chart, categories: chart.categories.filter(isDrawn), series };
}

function seriesXml({ kind, categories }: Chart, { name, points }: Series, index: number): Markup {
  const fill = fillXml(SERIES_COLOURS[index] ?? COLOURS.ink);
  const listOf = (values: (string | number | undefined)[]): Markup => {
    const entries = values.map((value, i) => value !== undefined && xml`<c:pt idx="${i}"><c:v>${value}</c:v></c:pt>`);
    return xml`<c:ptCount val="${values.length}"/>${entries}`;
  };
  // There is no workbook behind the chart, but readers look for its figures in the cache of a range.
  const column = "BCDEF"[index];
  const last = categories.length + 1;
  const head = xml`<c:idx val="${index}"/><c:order val="${index}"/><c:tx><c:strRef><c:f>Sheet1!$${column}$1</c:f><c:strCache>${listOf([name])}</c:strCache></c:strRef></c:tx>`;
  const data = xml`<c:cat><c:strRef><c:f>Sheet1!$A$2:$A$${last}</c:f><c:strCache>${listOf(categories)}</c:strCache></c:strRef></c:cat>
<c:val><c:numRef><c:f>Sheet1!$${column}$2:$${column}$${last}</c:f><c:numCache><c:formatCode>General</c:formatCode>${listOf(points.map((point) => point?.value))}</c:numCache></c:numRef></c:val>`;
  if (kind === "lines") {
    const marker = xml`<c:marker><c:symbol val="circle"/><c:size val="6"/><c:spPr>${fill}</c:spPr></c:marker>`;
    return xml`<c:ser>${head}<c:spPr><a:ln w="22225">${fill}</a:ln></c:spPr>${marker}${data}<c:smooth val="0"/></c:ser>`;
  }
  const shown = xml`<c:dLblPos val="outEnd"/><c:showLegendKey val="0"/><c:showVal val="1"/><c:showCatName val="0"/><c:showSerName val="0"/><c:showPercent val="0"/><c:showBubbleSize val="0"/>`;
  const labels = points.map(
    (point, i) =>
      point &&
      xml`<c:dLbl><c:idx val="${i}"/><c:tx><c:rich><a:bodyPr wrap="none"/>${textXml(point.text, 900, false)}</c:rich></c:tx>${shown}</c:dLbl>`,
  );
  return xml`<c:ser>${head}<c:spPr>${fill}</c:spPr><c:invertIfNegative val="0"/><c:dLbls>${labels}${shown}</c:dLbls>${data}</c:ser>`;
}

function axesXml(chart: Chart): Markup {
  const isBars = chart.kind === "bars";
  const ticks = ticksOf(chart);
  const [low = 0, next = 1] = ticks;
  const step = Number((next - low).toPrecision(1));
  // Left to itself, Word starts bars of similar length far above zero.
  const range = isBars ? low >= 0 && xml`<c:min val="0"/>` : xml`<c:max val="${ticks.at(-1)}"/><c:min val="${low}"/>`;
  const rule = xml`<c:spPr><a:ln w="6350">${fillXml(COLOURS.rule)}</a:ln></c:spPr>`;
  const noTicks = xml`<c:majorTickMark val="none"/><c:minorTickMark val="none"/>`;
  return xml`<c:catAx><c:axId val="1"/><c:scaling><c:orientation val="${isBars ? "maxMin" : "minMax"}"/></c:scaling><c:delete val="0"/>
<c:axPos val="${isBars ? "l" : "b"}"/>${noTicks}<c:tickLblPos val="low"/>${rule}<c:crossAx val="2"/><c:crosses val="autoZero"/></c:catAx>
<c:valAx><c:axId val="2"/><c:scaling><c:orientation val="minMax"/>${range}</c:scaling><c:delete val="${Number(isBars)}"/>
<c:axPos val="${isBars ? "t" : "l"}"/>${!isBars && xml`<c:majorGridlines>${rule}</c:majorGridlines>`}
<c:numFmt formatCode="${step >= 1 ? "#,##0" : "General"}" sourceLinked="0"/>${noTicks}<c:tickLblPos val="nextTo"/>
<c:spPr><a:ln><a:noFill/></a:ln></c:spPr><c:crossAx val="1"/><c:crosses val="autoZero"/><c:crossBetween val="between"/>${!isBars && xml`<c:majorUnit val="${step}"/>`}</c:valAx>`;
}

/** A paragraph, with its size in hundredths of a point. */
function textXml(text: string, size: number, isBold: boolean): Markup {
  return xml`<a:p><a:r><a:rPr sz="${size}" b="${Number(isBold)}"/><a:t>${text}</a:t></a:r></a:p>`;
}

function fillXml(colour: string): Markup {
  return xml`<a:solidFill><a:srgbClr val="${colour}"/></a:solidFill>`;
}
