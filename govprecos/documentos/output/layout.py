"""WeasyPrint, with the product's font and stylesheet and no way to reach a file or the network."""

import gc
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from weasyprint import CSS, HTML, Page
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from .source import Source

FONTS = {
    "fonte:regular": "SourceSansPro-Regular.ttf",
    "fonte:italic": "SourceSansPro-It.ttf",
    "fonte:semibold": "SourceSansPro-Semibold.ttf",
}

# Numbers a block. An `id` would do, but WeasyPrint shares no computed style under an element that has one.
BLOCK = "data-block"

# Pango is not safe in threads. Taken for one part at a time, so a short document never waits for a long one.
_PANGO = threading.Lock()


@contextmanager
def _turn() -> Iterator[None]:
    """The collector rests while the boxes are in use, and then frees them without reading the older heap."""
    with _PANGO:
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            gc.collect(0)
            if collecting:
                gc.enable()


class OwnAssets(URLFetcher):
    """Answers from the font package and the document's pictures; the parent's `fetch` never runs."""

    def __init__(self, source: Source) -> None:
        super().__init__(allowed_protocols=())
        self.source = source

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        if url in FONTS:
            return URLFetcherResponse(
                url, (files("font_source_sans_pro") / "files" / FONTS[url]).read_bytes()
            )
        picture = self.source.picture(url)
        if picture is None:
            raise ValueError(f"not one of the document's assets: {url}")
        return URLFetcherResponse(url, picture)


@cache
def _default_sheet() -> CSS:
    """WeasyPrint's own, but for rules that would give every element a list marker and five note styles."""
    sheet = (files("weasyprint") / "css" / "html5_ua.css").read_text("utf-8")
    return CSS(string=re.sub(r"(?m)^(?=::(marker|footnote-|note-))", "li", sheet))


class _Html(HTML):
    def _ua_stylesheets(self, forms: bool = False) -> list[CSS]:
        return [_default_sheet()]


@dataclass(frozen=True)
class Part:
    pdf: bytes  # empty where no page was kept
    bookmarks: list[list[Any]]  # page by page
    left_over: set[int]  # the blocks on the pages that were not kept


class Layout:
    """Lays out pieces of one document. Fonts and stylesheets are loaded once for all of them."""

    def __init__(self, source: Source) -> None:
        self.fetcher = OwnAssets(source)
        size = "@page { size: A4 landscape }" if source.landscape else ""
        sheet = (files(__package__) / "print.css").read_text("utf-8")
        with _turn():
            self.fonts = FontConfiguration()
            self.css = CSS(string=sheet + size + source.css, url_fetcher=self.fetcher, font_config=self.fonts)

    def draw(self, body: str, body_class: str = "", keep: Callable[[list[set[int]]], int] = len) -> Part:
        """`keep` is told the blocks on each page, and answers how many of the pages to draw."""
        with _turn():  # the boxes are locals of another function, so they are garbage when the turn ends
            return self._draw(f'<html lang="pt-BR"><body class="{body_class}">{body}</body></html>', keep)

    def _draw(self, html: str, keep: Callable[[list[set[int]]], int]) -> Part:
        document = _Html(string=html, url_fetcher=self.fetcher).render(self.fonts, stylesheets=[self.css])
        on_page = [_blocks_on(page) for page in document.pages]
        pages = document.pages[: keep(on_page)]
        bookmarks = [page.bookmarks for page in pages]
        for page in pages:
            page.bookmarks, page.anchors = [], {}
        pdf = bytes(document.copy(pages).write_pdf()) if pages else b""
        return Part(pdf, bookmarks, set().union(*on_page[len(pages) :]))


def _blocks_on(page: Page) -> set[int]:
    elements = (box.element for box in page._page_box.descendants() if box.element is not None)
    return {int(number) for element in elements if (number := element.get(BLOCK))}
