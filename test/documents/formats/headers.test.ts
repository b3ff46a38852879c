import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";

/** The header of each table, and how many records it has. */
async function tablesOf(text) {
  const { markdown } = await readDocument(text, { contentType: "text/csv" });
  const tables = markdown.split("\n\n").filter((block) => block.startsWith("|"));
  return tables
    .map((table) => table.split("\n"))
    .map((lines) => `${lines[0].slice(2, -2).replaceAll(" | ", ",")} ×${lines.length - 2}`);
}
const times = (count, line) => Array.from({ length: count }, (_, i) => line.replaceAll("N", i)).join("");

test.each([
  ["an empty header cell over words", "name,,city\nAnn,Lee,Leeds\nBo,Kim,York", ["name,,city ×2"]],
  ["an empty header cell over figures", "name,,age\nAnn,Lee,31\nBo,Kim,40", ["name,,age ×2"]],
  ["many empty header cells", "name,,,,age\nAnn,a,b,c,31\nBo,d,e,f,40", ["name,,,,age ×2"]],
  ["a header that stops early", "name,age,,,\nAnn,31,a,b,c\nBo,40,d,e,f", ["name,age,,, ×2"]],
  ["comments with commas and quotes", `${times(40, '# note N, "as said; so, and\n')}a;b\n1;2\n3;4`, ["a,b ×2"]],
  ["a header that is a comment", "# made today\n#year,ppm\n2020,413.4\n2021,416.1", ["year,ppm ×2"]],
  ["a column named #", "#,name\n1,Ann\n2,Bo", ["#,name ×2"]],
  ["records that start with #", "#ff0000,red\n#00ff00,green", ["#ff0000,red ×1"]],
  ["many remarks", `${times(30, "Remark N\n")}a,b,c\n1,2,3\n4,5,6`, ["a,b,c ×2"]],
  ["fields above", "Station,Brest\nUnit,m\nday,low,high\nMon,1.5,7\nTue,1.2,6", ["day,low,high ×2"]],
  ["row names", '"mpg","cyl"\n"1",21,6\n"2",22,4', [",mpg,cyl ×2"]],
  ["a delimiter that ends each record", "a,b\n1,2,\n3,4,", ["a,b ×2"]],
  ["no header", "3.5,1.2\n4.5,1.1\n2.5,0.9", [", ×3"]],
  ["numbers as names", "dose,10,20\nAnn,1.5,2.5\nBo,2.5,3.1", ["dose,10,20 ×2"]],
  [
    "years in groups",
    ",Sales,,Cost,\nport,2023,2024,2023,2024\nKiel,1,2,3,4",
    ["port,Sales 2023,Sales 2024,Cost 2023,Cost 2024 ×1"],
  ],
  ["groups written out", ",A,A,B,B\nport,lo,hi,lo,hi\nKiel,1,2,3,4", ["port,A lo,A hi,B lo,B hi ×1"]],
  [
    "three levels",
    ",2023,,,,2024,\n,A,,B,,A,\nport,lo,hi,lo,hi,lo,hi\nKiel,1,2,3,4,5,6",
    ["port,2023 A lo,2023 A hi,2023 B lo,2023 B hi,2024 A lo,2024 A hi ×1"],
  ],
  ["a second table", "port,sales\nKiel,1\n\nport,staff\nKiel,14", ["port,sales ×1", "port,staff ×1"]],
  [
    "a second table under a title",
    "port,sales\nKiel,1\nStaff\nname,role,age\nAnn,pilot,31",
    ["port,sales ×1", "name,role,age ×1"],
  ],
  [
    "a second table of years",
    "port,sales\nKiel,1\n\nport,2023,2024\nKiel,14,15",
    ["port,sales ×1", "port,2023,2024 ×1"],
  ],
  ["tables side by side", "port,sales,,name,age\nKiel,1,,Ann,31\nBrest,2,,,", ["port,sales ×2", "name,age ×1"]],
  ["a column that only spaces", "port,lo,,hi,mean\nKiel,1,,2,3\nBrest,2,,4,5", ["port,lo,hi,mean ×2"]],
  ["gaps between records", "port,sales\nKiel,1\n\nHull,n/a\nBrest,2\n\nSouth\nFaro,3\nGenoa,4", ["port,sales ×6"]],
  ["gaps between records of words", "name,city\nAnn,Leeds\n\nBo,York\nCy,Hull", ["name,city ×3"]],
  ["a record of words after a gap", "port,sales\nKiel,1\n\nHull,closed\nBrest,2", ["port,sales ×3"]],
])("with %s, each value stands under its own header", async (_, text, expected) => {
  expect(await tablesOf(text)).toEqual(expected);
});
