"""Cuts a long document into parts of a few pages, because WeasyPrint keeps every box in memory.

A part ends where a page does: its last, half-filled page is thrown away and what stood on it
opens the next part. The pages come out as they would from a single pass.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, groupby

from lxml import etree

from .layout import BLOCK, Layout, Part
from .source import Element, Progress, Source, is_web_link

PART_WEIGHT = 2500  # elements: about twenty pages of tables
PICTURE_WEIGHT = 60
MAX_UNCUT_PAGES = 10  # where every page ends inside a block, a part ends with a short page instead


@dataclass(frozen=True)
class Block:
    """A child of `<body>`, or one `<tbody>` of a table that has several."""

    number: int
    html: str
    weight: int
    table: tuple[int, str] | None = None  # which table, and its markup down to the header


def parts(source: Source, layout: Layout, progress: Progress) -> Iterator[Part]:
    total = max(source.html.count("<") - source.html.count("</"), 1)
    pending: list[Block] = []
    body_class, fresh, done = "", 0, 0
    for block in _blocks(source):
        if fresh >= PART_WEIGHT:
            part = layout.draw(_markup(pending), body_class, keep=_whole_pages)
            resume = min(part.left_over, default=block.number)
            pending = [each for each in pending if each.number >= resume]
            if part.pdf:
                yield part
                body_class = "continued"
            fresh, done = 0, done + fresh
            progress(min(done / total, 1))
        pending.append(block)
        fresh += block.weight
    yield layout.draw(_markup(pending), body_class)


def _blocks(source: Source) -> Iterator[Block]:
    numbers = count()
    for position, element in enumerate(source.elements()):
        _drop_odd_links(element)
        groups = element.findall("tbody") if element.tag == "table" else []
        if len(groups) < 2:
            yield _block(element, next(numbers))
            continue
        for group in groups:
            element.remove(group)
        table = (position, _serialise(element).removesuffix("</table>"))
        for group in groups:
            yield _block(group, next(numbers), table)


def _block(element: Element, number: int, table: tuple[int, str] | None = None) -> Block:
    element.set(BLOCK, str(number))
    weight = sum(PICTURE_WEIGHT if each.tag == "img" else 1 for each in element.iter())
    return Block(number, _serialise(element), weight, table)


def _drop_odd_links(element: Element) -> None:
    for link in element.iter("a"):
        if not is_web_link(link.get("href", "")):
            link.attrib.pop("href", None)


def _serialise(element: Element) -> str:
    return str(etree.tostring(element, method="html", encoding="unicode", with_tail=False))


def _markup(blocks: list[Block]) -> str:
    pieces = []
    for table, run in groupby(blocks, key=lambda block: block.table):
        inner = "".join(block.html for block in run)
        pieces.append(f"{table[1]}{inner}</table>" if table else inner)
    return "".join(pieces)


def _whole_pages(on_page: list[set[int]]) -> int:
    """How many pages come before the last one that opens with a whole block."""
    for number in range(len(on_page) - 1, 0, -1):
        if on_page[number] and on_page[number].isdisjoint(on_page[number - 1]):
            return number
    return len(on_page) if len(on_page) >= MAX_UNCUT_PAGES else 0
