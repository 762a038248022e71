"""The tags and classes of print.css, as WordprocessingML.

python-docx searches the document on each call, which is quadratic in a long report, so paragraphs
and tables are built here as plain XML.
"""

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from io import BytesIO
from typing import Any
from urllib.parse import quote

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import nsmap, qn
from docx.shared import Mm
from lxml import etree

from .source import Element, Source, is_web_link

NAVY, GREY, RULE = "0C326F", "505A68", "CFD6E0"
BLOCKS = {"p", "div", "section", "table", "ul", "ol", "li", "h1", "h2", "h3", "h4", "figure", "figcaption"}
MAX_UNSPLIT_ROW = 1000  # characters
BORDERLESS = {"heading", "signatures", "panel", "seal"}

# What a tag or a class changes in the look that it inherits. Tables are a little smaller than in the
# PDF, so that their columns still hold where Calibri is missing and a wider font stands in.
LOOKS: dict[str, dict[str, Any]] = {
    "h1": {"style": "Title"},
    "h2": {"style": "Heading1"},
    "h3": {"style": "Heading2"},
    "h4": {"style": "Heading3"},
    "li": {"style": "ListBullet"},
    "table": {"size": 8, "after": 0},
    "thead": {"bold": True, "color": NAVY, "fill": "E8EEF7", "size": 7.5, "keep": True},
    "strong": {"bold": True},
    "b": {"bold": True},
    "em": {"italic": True},
    "s": {"struck": True},
    "a": {"color": "1351B4"},
    "small": {"size": 7.5, "color": GREY},
    "mark": {"bold": True, "color": "8A4B00"},
    ".muted": {"color": GREY},
    ".struck": {"color": GREY},
    ".fine": {"size": 8.5, "after": 3},
    ".detail": {"size": 7, "color": GREY},
    ".formula": {"size": 8.5, "fill": "F3F5F9"},
    ".subtitle": {"size": 12, "color": GREY},
    ".figure": {"size": 17, "bold": True, "color": NAVY},
    ".num": {"align": "right"},
    ".center": {"align": "center"},
    ".lead-in": {"keep": True},
    ".note": {"fill": "FFF6DD"},
    ".group": {"bold": True, "color": NAVY, "fill": "E8EEF7", "keep": True},
    ".total": {"bold": True, "fill": "F3F5F9"},
    ".fields": {"size": 9.5},
    ".panel": {"size": 9.5, "fill": "EEF3FA"},
    ".heading": {"size": 11},
    ".signatures": {"size": 9.5, "align": "center", "keep": True},
}


@dataclass(frozen=True)
class Look:
    style: str = ""
    align: str = ""
    color: str = ""
    fill: str = ""
    size: float | None = None
    after: float | None = None
    bold: bool = False
    italic: bool = False
    struck: bool = False
    keep: bool = False

    def inside(self, element: Element) -> "Look":
        changes: dict[str, Any] = {}
        for key in (element.tag, *(f".{name}" for name in _classes(element))):
            changes |= LOOKS.get(key, {})
        return replace(self, **changes) if changes else self


def w(tag: str, *children: Any, **attributes: Any) -> Element:
    """An element of Word's namespace. A string child is its text, and a false one is left out."""
    element = etree.Element(qn(f"w:{tag}"), nsmap={"w": nsmap["w"]})
    for name, value in attributes.items():
        element.set(qn(f"w:{name}"), str(value))
    for child in children:
        if isinstance(child, str) and child:
            element.text = child
        elif etree.iselement(child):
            element.append(child)
    return element


def text_run(text: str, look: Look) -> Element:
    content = w("t", text)
    content.set(qn("xml:space"), "preserve")
    properties = w(
        "rPr",
        look.bold and w("b"),
        look.italic and w("i"),
        look.struck and w("strike"),
        look.color and w("color", val=look.color),
        look.size and w("sz", val=round(look.size * 2)),
    )
    return w("r", properties, content)


def paragraph(runs: Iterable[Element], look: Look) -> Element:
    properties = w(
        "pPr",
        look.style and w("pStyle", val=look.style),
        look.keep and w("keepNext"),
        _shading(look),
        look.after is not None and w("spacing", after=round(look.after * 20)),
        look.align and w("jc", val=look.align),
        look.size and w("rPr", w("sz", val=round(look.size * 2))),
    )
    return w("p", properties, *runs)


class Converter:
    def __init__(self, source: Source, part: Any) -> None:
        self.source, self.part = source, part
        self.links: dict[str, str] = {}
        self.picture_ids = itertools.count(1)

    def blocks(self, element: Element, width: int, outer: Look | None = None) -> Iterator[Element]:
        look = (outer or Look()).inside(element)
        if element.tag == "table":
            yield self._table(element, width, look)
            yield paragraph(
                [], Look(size=4, after=0, keep=look.keep)
            )  # Word would join two tables that touch
        else:
            yield from self._content(element, width, look)

    def _content(self, element: Element, width: int, look: Look) -> Iterator[Element]:
        runs = list(_text(element.text, look))
        for child in element:
            if child.tag in BLOCKS:
                yield from _line(runs, look)
                yield from self.blocks(child, width, look)
                runs = []
            else:
                runs += self._inline(child, look)
            runs += _text(child.tail, look)
        yield from _line(runs, look)

    def _inline(self, element: Element, outer: Look) -> list[Element]:
        if element.tag == "br":
            return [w("r", w("br"))]
        if element.tag == "img":
            return self._picture(element)
        if element.tag == "svg":
            return []
        look = outer.inside(element)
        runs = list(_text(element.text, look))
        for child in element:
            runs += [*self._inline(child, look), *_text(child.tail, look)]
        if element.tag == "a" and is_web_link(element.get("href", "")):
            return [self._link(element.get("href"), runs)]
        return runs

    def _link(self, url: str, runs: list[Element]) -> Element:
        if url not in self.links:
            self.links[url] = f"link{len(self.links)}"
            target = quote(url, safe="%/:?#@!$&'()*+,;=~")
            self.part.rels.add_relationship(RELATIONSHIP_TYPE.HYPERLINK, target, self.links[url], True)
        link = w("hyperlink", *runs)
        link.set(qn("r:id"), self.links[url])
        return link

    def _picture(self, element: Element) -> list[Element]:
        picture = self.source.picture(element.get("src", ""))
        if picture is None:
            return []
        width, height = (_measure(element, side, "mm") for side in ("width", "height"))
        inline = self.part.new_pic_inline(BytesIO(picture), width and Mm(width), height and Mm(height))
        inline.docPr.id = next(self.picture_ids)  # python-docx sees only the pictures already in place
        inline.docPr.set("descr", element.get("alt", ""))
        return [w("r", w("drawing", inline))]

    def _table(self, table: Element, width: int, look: Look) -> Element:
        rows = table.xpath("tr | */tr")
        widths = _column_widths(table, rows, width)
        lines = [w(side, val="single", sz=4, color=RULE) for side in ("bottom", "insideH")]
        margins = {"top": 45, "left": 50, "bottom": 45, "right": 50}
        properties = w(
            "tblPr",
            w("tblW", w=width, type="dxa"),
            BORDERLESS.isdisjoint(_classes(table)) and w("tblBorders", *lines),
            w("tblLayout", type="fixed"),
            w("tblCellMar", *(w(side, w=size, type="dxa") for side, size in margins.items())),
        )
        grid = w("tblGrid", *(w("gridCol", w=each) for each in widths))
        return w("tbl", properties, grid, *(self._row(row, table, widths, look) for row in rows))

    def _row(self, row: Element, table: Element, widths: list[int], look: Look) -> Element:
        group = row.getparent()
        if group is not table:
            look = look.inside(group)
        look = look.inside(row)
        cells, column = [], 0
        for cell in row:
            span = int(cell.get("colspan", 1))
            cells.append(self._cell(cell, sum(widths[column : column + span]), span, look.inside(cell)))
            column += span
        # Word cuts off a row that may not split and is taller than the page.
        short = sum(map(len, row.itertext())) < MAX_UNSPLIT_ROW
        return w("tr", w("trPr", short and w("cantSplit"), group.tag == "thead" and w("tblHeader")), *cells)

    def _cell(self, cell: Element, width: int, span: int, look: Look) -> Element:
        kinds = _classes(next(cell.iterancestors("table")))
        properties = w(
            "tcPr",
            w("tcW", w=width, type="dxa"),
            span > 1 and w("gridSpan", val=span),
            _shading(look),
            "signatures" in kinds and w("tcMar", w("top", w=700, type="dxa")),
            not {"heading", "panel", "seal"}.isdisjoint(kinds) and w("vAlign", val="center"),
        )
        content = list(self._content(cell, width, replace(look, fill="")))
        return w("tc", properties, *(content or [paragraph([], look)]))


def _classes(element: Element) -> list[str]:
    return str(element.get("class", "")).split()


def _shading(look: Look) -> Element:
    return look.fill and w("shd", val="clear", color="auto", fill=look.fill)


def _text(text: str | None, look: Look) -> Iterator[Element]:
    if text:
        yield text_run(re.sub(r"[ \t\r\n]+", " ", text), look)


def _line(runs: list[Element], look: Look) -> Iterator[Element]:
    """A paragraph, less the white space that HTML ignores at the start of a line and Word does not."""
    line = paragraph(runs, look)
    after_space, empty = True, True
    for piece in line.iter(qn("w:t"), qn("w:br"), qn("w:drawing")):
        if piece.tag != qn("w:t"):
            after_space, empty = True, False
        elif text := (piece.text.lstrip(" ") if after_space else piece.text):
            piece.text, after_space, empty = text, text.endswith(" "), False
        else:
            piece.text = ""
    if not empty:
        yield line


def _measure(element: Element, name: str, unit: str) -> float | None:
    found = re.search(rf"(?<![-\w]){name}:\s*([\d.]+){unit}", element.get("style", ""))
    return float(found[1]) if found else None


def _column_widths(table: Element, rows: list[Element], width: int) -> list[int]:
    """From `<col style="width: N%">`; the columns without one share what is left."""
    count = max((sum(int(cell.get("colspan", 1)) for cell in row) for row in rows), default=1)
    shares = [_measure(column, "width", "%") for column in table.xpath("col | colgroup/col")]
    if not shares and "fields" in _classes(table):
        shares = [27]
    shares += [None] * (count - len(shares))
    rest = (100 - sum(share or 0 for share in shares)) / max(shares.count(None), 1)
    return [round(width * (share or rest) / 100) for share in shares]
