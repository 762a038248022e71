"""Writes a document as PDF: its parts merged, with bookmarks, and the frame stamped on every page."""

from html import escape
from io import BytesIO
from typing import IO, Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    DecodedStreamObject,
    DictionaryObject,
    Fit,
    IndirectObject,
    NameObject,
    TextStringObject,
)

from .layout import Layout, Part
from .parts import parts
from .source import Progress, Source, printable

POINTS_PER_PIXEL = 0.75
FRAMES_AT_ONCE = 100


def write_pdf(source: Source, target: IO[bytes], progress: Progress = lambda _: None) -> int:
    """Returns the number of pages. `progress` hears a fraction from 0 to 1."""
    layout = Layout(source)
    writer = PdfWriter()
    outline: list[tuple[int, IndirectObject]] = []
    for part in parts(source, layout, lambda done: progress(done * 0.9)):
        _append(writer, part, outline)
    _stamp_frames(writer, source, layout)
    writer.add_metadata(
        {"/Title": printable(source.title), "/Author": printable(source.issuer), "/Producer": "GovPreços"}
    )
    writer.add_metadata({f"/{name}": value for name, value in source.metadata.items()})
    writer.root_object[NameObject("/Lang")] = TextStringObject("pt-BR")
    writer.create_viewer_preferences()[NameObject("/DisplayDocTitle")] = BooleanObject(True)
    writer.pdf_header = "%PDF-1.7"
    writer.write(target)
    progress(1)
    return len(writer.pages)


def _append(writer: PdfWriter, part: Part, outline: list[tuple[int, IndirectObject]]) -> None:
    """`outline` holds the bookmarks still open, so that a part's headings nest under an earlier part's."""
    reader = PdfReader(BytesIO(part.pdf))
    for read, marks in zip(reader.pages, part.bookmarks, strict=True):
        added = writer.add_page(read)
        for level, label, (_, y), _ in marks:
            while outline and outline[-1][0] >= level:
                outline.pop()
            top = Fit.xyz(left=0, top=float(added.mediabox.height) - y * POINTS_PER_PIXEL + 12)
            parent = outline[-1][1] if outline else None
            item = writer.add_outline_item(
                title=label, page_number=added, parent=parent, fit=top, is_open=False
            )
            outline.append((level, item))
    writer.reset_translation(reader)  # or the writer keeps every reader alive


def _stamp_frames(writer: PdfWriter, source: Source, layout: Layout) -> None:
    """Only now is the number of pages known."""
    total = len(writer.pages)
    for start in range(0, total, FRAMES_AT_ONCE):
        numbers = range(start + 1, min(start + FRAMES_AT_ONCE, total) + 1)
        sheets = "".join(_frame(source, number, total) for number in numbers)
        reader = PdfReader(BytesIO(layout.draw(sheets).pdf))
        for number, frame in zip(numbers, reader.pages, strict=True):
            _stamp(writer, writer.pages[number - 1], frame)
        writer.reset_translation(reader)


def _frame(source: Source, number: int, total: int) -> str:
    header = f"<header><span>{escape(source.issuer)}</span><span>{escape(source.title)}</span></header>"
    lines = "".join(f"<p>{escape(line)}</p>" for line in source.footer)
    marks = escape(source.watermark).replace(" · ", "<br>")
    watermark = f'<div class="watermark">{marks}</div>' if marks else ""
    footer = f"<footer>{lines}<b>Página {number} de {total}</b></footer>"
    return printable(f'<div class="frame">{header if number > 1 else ""}{watermark}{footer}</div>')


def _stamp(writer: PdfWriter, page: PageObject, frame: PageObject) -> None:
    """Draws the frame as a form object. pypdf's `merge_page` would parse every page's content again."""
    form = _stream(writer, frame["/Contents"].get_data(), Subtype=NameObject("/Form"), BBox=frame.mediabox)  # type: ignore[attr-defined]
    form.get_object()[NameObject("/Resources")] = frame.raw_get("/Resources").clone(writer)  # type: ignore[index]
    # The pages of a part share their resources, so each frame needs a name of its own.
    name = NameObject(f"/Moldura{form.idnum}")
    resources: Any = page["/Resources"]
    resources.setdefault(NameObject("/XObject"), DictionaryObject()).get_object()[name] = form
    page[NameObject("/Contents")] = ArrayObject(
        [_stream(writer, b"q\n"), page.raw_get("/Contents"), _stream(writer, f"\nQ {name} Do\n".encode())]
    )


def _stream(writer: PdfWriter, data: bytes, **entries: Any) -> IndirectObject:
    stream = DecodedStreamObject()
    stream.set_data(data)
    stream.update({NameObject(f"/{key}"): value for key, value in entries.items()})
    return writer._add_object(stream.flate_encode())
