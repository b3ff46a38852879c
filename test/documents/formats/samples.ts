// One small file of each format that has a parser of ours, for the tests that read them and those that damage them.
import { openDocument, zip } from "./office-files.js";

export const RTF = String.raw`{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset2 Symbol;}{\f2\fcharset128 Mincho;}}
{\stylesheet{Normal;}{\s1 heading 1;}}{\info{\title Doses}{\author Ana}{\creatim\yr2024\mo3\dy5}}{\header DRAFT\par}
\pard\s1 Results\par
\pard Give 5 {\f1 m}g to 10{\super 6} cells for 4 \'80 in {\f2\'93\'8c\'8b\'9e} at \u8722?3 \'b0C{\v  or less}{\deleted  never}.{\footnote Twice.}\par
{\listtext 3.\tab}\ilvl0 See {\field{\*\fldinst HYPERLINK "https://a.org/"}{\fldrslt this}}\par
\pard{\field{\*\fldinst FORMCHECKBOX {\*\formfield{\ffres1}}}{\fldrslt}} Agreed {\mmath{\*\moMath{\mf{\mnum{\mr 1}}{\mden{\mr 2}}}}}\par
\trowd\clvmgf\cellx100\cellx300\intbl Port\cell 2024\cell\row
\trowd\clvmrg\cellx100\cellx200\cellx300\intbl\cell low\cell high\cell\row
\trowd\cellx100\cellx200\cellx300\intbl Kiel\cell 1\cell 2\cell\row\pard{\pict\bin3 }}{}\par}`;

export const RST = String.raw`=====
Tides
=====

:Author: Ana Lee
:Status: Superseded

.. a comment
.. |m| replace:: *moon*
.. _tables: https://a.org/

Causes
------

The |m| pulls 10\ :sup:${"`6`"} tons, see tables_ and :func:${"`~sea.rise`"} [1]_::

    rise(at="noon")

3. First
#. Second

.. warning:: It floods
   at night.

+------+-----------+
| Port | 2024      |
|      +-----+-----+
|      | low | top |
+======+=====+=====+
| Kiel | 1   | 2   |
+------+-----+-----+

=====  =====
Port   Range
=====  =====
Brest  7
       wide
=====  =====

.. list-table::
   :header-rows: 1

   * - Sea
     - Salt
   * - Baltic
     - 0.7

.. include:: other.rst

.. [1] A note.
`;

export const BIBTEX = String.raw`% Exported
@string{jt = "J. Tides"}
@article{lee24, title = {{CO$_2$} at 10$^{-6}$ and 5 $\mu$g}, author = {M{\"u}ller, J. and Ca\~{n}o, A.},
  journal = jt # " B", year = 2024, pages = {1--9}, doi = {10.1000/a\_b}, abstract = {It rose by 5\%.}}
@book{broken, title = {Never closed,
@misc(last, title = "A {"}quoted{"} title")
`;

export const JATS = `<article xmlns:mml="m"><front><journal-meta><journal-title>Sea</journal-title></journal-meta><article-meta>
<article-id pub-id-type="pmid">123</article-id><article-id pub-id-type="doi">10.1000/X</article-id>
<title-group><article-title>Tides at 10<sup>3</sup> m</article-title></title-group>
<contrib contrib-type="author"><name><surname>Lee</surname><given-names>Ana</given-names></name></contrib>
<pub-date><month>3</month><year>2024</year></pub-date><abstract><p>It rose.</p></abstract></article-meta></front>
<body><sec><label>1</label><title>Results</title>
<p>It was &minus;3 in 2019<sup><xref ref-type="bibr">12</xref>,<xref ref-type="bibr">13</xref></sup> [<xref ref-type="bibr">4</xref>]
(Table <xref ref-type="table">1</xref>), or <mml:math><mml:msup><mml:mn>2</mml:mn><mml:mn>5</mml:mn></mml:msup></mml:math>.</p>
<table-wrap><table><thead><tr><td rowspan="2">Port</td><td colspan="2">2024</td></tr><tr><td>low</td><td>top</td></tr></thead>
<tr><td>Kiel</td><td>1</td><td>2</td></tr></table></table-wrap></sec></body>
<back><ref-list><ref><element-citation><source>Sea</source><year>2001</year><volume>7</volume><fpage>33</fpage></element-citation></ref></ref-list></back></article>`;

export const MAIL = `From: =?utf-8?q?Zo=C3=AB?= <zoe@example.org>
Subject: Budget
Date: Tue, 05 Mar 2024 23:30:00 -0800
MIME-Version: 1.0
Content-Type: multipart/mixed; boundary=B

--B
Content-Type: text/plain; charset=windows-1252
Content-Transfer-Encoding: quoted-printable

It is 4,5=
00 =80.
--B
Content-Type: text/csv; name="costs.csv"
Content-Transfer-Encoding: base64

${btoa("item,cost\nrent,900\n")}
--B
Content-Type: application/zip; name="more.zip"
Content-Transfer-Encoding: base64

${Buffer.from(zip({ a: "a" })).toString("base64")}
--B--
`;

export const NOTEBOOK = JSON.stringify({
  nbformat: 4,
  metadata: { language_info: { name: "python" } },
  cells: [
    { cell_type: "markdown", source: ["# Tides\n", "![plot](data:image/png;base64,AAAA)"] },
    {
      cell_type: "code",
      source: "ranges",
      outputs: [
        { text: ["4.2\n"] },
        { data: { "text/html": "<table><tr><th><th>m<tr><th>Kiel<td>1</table>", "text/plain": "raw" } },
        { ename: "KeyError", evalue: "'x'" },
      ],
    },
  ],
});

const style = (family, name, properties) =>
  `<style:style style:family="${family}" style:name="${name}"><style:text-properties ${properties}/></style:style>`;
const ODF_STYLES = `${style("text", "up", 'style:text-position="super 58%"')}${style("text", "sy", 'style:font-name="Symbol"')}
${style("text", "no", 'text:display="none"')}<text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="."/>
<text:list-level-style-number text:level="2" style:num-format="a" text:display-levels="2"/></text:list-style>`;
const span = (name, text) => `<text:span text:style-name="${name}">${text}</text:span>`;
const item = (text, more = "") => `<text:list-item><text:p>${text}</text:p>${more}</text:list-item>`;

const ODT_BODY = `<office:text><text:tracked-changes><text:p>Deleted</text:p></text:tracked-changes><text:h text:outline-level="1">Doses</text:h>
<text:p>5<text:s/>${span("sy", "m")}g for 10${span("up", "6")}${span("no", " or less")}<office:annotation><text:p>Check</text:p></office:annotation></text:p>
<text:list text:style-name="L">${item("Pay")}</text:list><text:p>Monthly.</text:p>
<text:list text:style-name="L" text:continue-numbering="true">${item("Repair", `<text:list>${item("roofs")}</text:list>`)}</text:list></office:text>`;

const cell = (text, attributes = "") => `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;
export const ODS_BODY = `<office:spreadsheet><table:table table:name="S"><table:table-row>${cell("Item")}${cell("Q1")}${cell("Q2")}</table:table-row>
<table:table-row>${cell("South")}${cell("90.00", 'office:value="-90" table:number-columns-repeated="2"')}</table:table-row>
<table:table-row table:visibility="collapse">${cell("Secret")}</table:table-row>
<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table></office:spreadsheet>`;

export const ODT = openDocument(ODT_BODY, ODF_STYLES);

export const EPUB_PARTS = {
  mimetype: "application/epub+zip",
  "META-INF/container.xml": '<container><rootfile full-path="book/list.opf"/></container>',
  "book/list.opf": `<package><metadata><dc:title>Tides</dc:title><dc:creator>Ana</dc:creator></metadata>
    <manifest><item id="b" href="a.xhtml"/><item id="a" href="first%20one.xhtml"/></manifest><spine><itemref idref="a"/><itemref idref="b"/></spine></package>`,
  "book/first one.xhtml":
    '<html><head><title/><link href="s.css"/></head><body><h1>One</h1><p>10<span class="c7">6</span> tons</p></body></html>',
  "book/a.xhtml": "<html><body><h1>Two</h1></body></html>",
  "book/s.css": ".c7 { vertical-align: super }",
};
