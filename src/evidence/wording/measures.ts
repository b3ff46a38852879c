// The words that go with numbers: scales, units, months and numbers written out.

/** A unit as a multiple of its dimension's base unit. */
export interface Measure {
  dimension: string;
  factor: number;
}

/** Reads "a b = 1; c = 2" as a map from each word to its value. An underscore stands for a space. */
function table(rows: string): Map<string, number> {
  const entries = rows.split(";").flatMap((row) => {
    const [words = "", value] = row.split("=");
    return words
      .trim()
      .split(/\s+/)
      .map((word) => [word.replaceAll("_", " "), Number(value)] as const);
  });
  return new Map(entries);
}

export const SCALES = table(`hundred hundert = 1e2; thousand tausend 千 = 1e3; 万 萬 만 = 1e4; lakh = 1e5;
  million millions millionen millones mio mn 百万 = 1e6; crore 千万 = 1e7; 亿 億 억 = 1e8;
  billion billions milliarde milliarden milliard milliards mrd bn = 1e9; trillion billionen tn 万亿 兆 = 1e12`);

/** Scales only when they touch the number: $5m, 7B. */
export const LETTER_SCALES = table("k K = 1e3; m M = 1e6; b B = 1e9");

export const NUMBER_WORDS =
  table(`zero = 0; one once = 1; two twice zwei = 2; three third drei = 3; four fourth vier = 4; five fifth fünf = 5;
  six sixth sechs = 6; seven seventh sieben = 7; eight eighth acht = 8; nine ninth neun = 9; ten tenth zehn = 10; eleven eleventh = 11; twelve twelfth zwölf = 12;
  thirteen thirteenth = 13; fourteen fourteenth = 14; fifteen fifteenth = 15; sixteen sixteenth = 16; seventeen seventeenth = 17; eighteen eighteenth = 18; nineteen nineteenth = 19;
  twenty twentieth zwanzig = 20; thirty = 30; forty = 40; fifty = 50; sixty = 60; seventy = 70; eighty = 80; ninety = 90`);

export const MONTHS = table(`january jan januar janvier enero = 1; february feb februar février febrero = 2;
  march mar märz marzo = 3; april apr avril abril = 4; may mai mayo = 5; june jun juni juin junio = 6;
  july jul juli juillet julio = 7; august aug août agosto = 8; september sep sept septembre septiembre = 9;
  october oct oktober octobre octubre = 10; november nov novembre noviembre = 11;
  december dec dezember décembre diciembre = 12`);

const DIMENSIONS = {
  percent: "% percent per_cent pct prozent パーセント = 1",
  "percentage points": "percentage_point percentage_points prozentpunkte 个百分点 = 1; basis_points = 0.01",
  length: `nm nanometre nanometres nanometer nanometers = 1e-9; mm millimetre millimetres millimeter millimeters 毫米 = 1e-3;
    cm centimetre centimetres centimeter centimeters zentimeter 厘米 = 0.01; m metre metres meter meters metern 米 メートル = 1;
    km kilometre kilometres kilometer kilometers kilometern 公里 千米 キロメートル = 1e3; inch inches = 0.0254;
    ft foot feet = 0.3048; yard yards = 0.9144; mi mile miles meilen 英里 マイル = 1609.344`,
  area: `m2 m² square_metres square_meters quadratmeter 平方米 = 1; ha hectare hectares hektar 公顷 = 1e4; acre acres = 4046.86;
    km2 km² square_kilometres square_kilometers quadratkilometer 平方公里 = 1e6; square_miles = 2589988; square_feet = 0.0929`,
  volume: "ml millilitres milliliters 毫升 = 1e-3; litre litres liter liters リットル = 1; gallon gallons = 3.785",
  speed:
    "km/h kph kilometres_per_hour kilometers_per_hour = 1; mph miles_per_hour = 1.609344; m/s = 3.6; knots = 1.852",
  mass: `µg μg mcg micrograms = 1e-6; mg milligram milligrams milligramm 毫克 = 1e-3; g gram grams gramm 克 グラム = 1;
    kg kilogram kilograms kilogramm 公斤 千克 キログラム = 1e3; tonne tonnes ton tons tonnen 吨 トン = 1e6;
    oz ounce ounces = 28.35; lb lbs pound pounds = 453.59`,
  time: `µs μs microseconds = 1e-6; ms millisecond milliseconds millisekunden 毫秒 = 1e-3; s sec second seconds sekunden 秒 = 1;
    min minute minutes minuten 分钟 分 = 60; h hr hrs hour hours stunde stunden 小时 時間 = 3600; day days tage tagen 天 日間 = 86400;
    week weeks wochen 周 週間 = 604800; month months monate monaten 个月 か月 ヶ月 = 2629800;
    year years jahre jahren 年 = 31557600; decade decades = 315576000; centuries = 3155760000`,
  data: `bit bits = 0.125; byte bytes = 1; kb kib kilobyte kilobytes = 1024; mb mib megabyte megabytes = 1048576;
    gb gib gigabyte gigabytes = 1073741824; tb tib terabyte terabytes = 1099511627776`,
  power:
    "w watt watts = 1; kw kilowatt kilowatts 千瓦 = 1e3; mw megawatt megawatts 兆瓦 = 1e6; gw gigawatt gigawatts = 1e9",
  energy: `wh = 1; kwh kilowatt-hours kilowatt_hours = 1e3; mwh megawatt-hours megawatt_hours = 1e6;
    gwh gigawatt-hours gigawatt_hours = 1e9; twh terawatt-hours terawatt_hours = 1e12`,
  frequency: "hz hertz = 1; khz = 1e3; mhz megahertz = 1e6; ghz gigahertz = 1e9",
  celsius: "°c ℃ degrees_celsius grad_celsius celsius 摄氏度 = 1",
  fahrenheit: "°f ℉ degrees_fahrenheit grad_fahrenheit fahrenheit = 1",
  dollars: "$ us$ usd dollar dollars us_dollars 美元 ドル = 1",
  euros: "€ eur euro euros 欧元 ユーロ = 1",
  sterling: "£ gbp = 1",
  "yen or yuan": "¥ yen yuan 円 元 = 1",
};

export const MEASURES: ReadonlyMap<string, Measure> = new Map(
  Object.entries(DIMENSIONS).flatMap(([dimension, rows]) =>
    [...table(rows)].map(([word, factor]) => [word, { dimension, factor }] as const),
  ),
);

/** A pattern for any of the words, longest first; one that ends in a Latin letter must end there. */
export function patternOf(words: Iterable<string>): string {
  const choices = [...words].sort((a, b) => b.length - a.length).map((word) => word.replaceAll("$", "\\$"));
  return String.raw`(?:${choices.join("|")})(?!(?<=\p{Script=Latin})[\p{Script=Latin}\d])`;
}
