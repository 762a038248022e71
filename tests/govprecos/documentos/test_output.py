import threading
from html import escape
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from unittest import mock

import docx
import pypdf
import pytest

from govprecos.documentos.codigos import new_code, qr_png, read_code
from govprecos.documentos.output import parts
from govprecos.documentos.output.pdf import write_pdf
from govprecos.documentos.output.source import Source
from govprecos.documentos.output.word import write_word
from tests.support.files import image_bytes
from tests.support.office import word_text
from tests.support.pdf import pdf_bookmarks, pdf_links, pdf_pages, pdf_picture_count, pdf_qr_codes, pdf_text


def as_pdf(html, part_weight=10**6, **options):
    buffer = BytesIO()
    with mock.patch.object(parts, "PART_WEIGHT", part_weight):
        write_pdf(Source(html, **{"title": "Título"} | options), buffer)
    return buffer.getvalue()


def as_word(html, **options):
    buffer = BytesIO()
    write_word(Source(html, **{"title": "Título"} | options), buffer)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def long_html():
    rows = "".join(f"<tbody><tr><td>linha {n}</td><td>{n * 7}</td></tr></tbody>" for n in range(110))
    table = f"<table><thead><tr><th>Nome</th><th>Valor</th></tr></thead>{rows}</table>"
    items = "".join(
        f'<h3>Item {n}</h3><p>{"texto corrido " * (20 + n * 37 % 90)}<a href="https://example.org/{n}">fonte</a></p>'
        for n in range(24)
    )
    return f"<h2>Tabela</h2>{table}<h2>Itens</h2>{items}<h2>Fim</h2><p>última linha</p>"


@pytest.fixture(scope="module")
def in_parts(long_html):
    return as_pdf(long_html, part_weight=70)


def test_a_document_made_in_parts_has_the_pages_and_bookmarks_of_a_single_pass(long_html, in_parts):
    whole = as_pdf(long_html)
    assert len(pdf_pages(whole)) > 5
    assert pdf_pages(in_parts) == pdf_pages(whole)
    assert pdf_bookmarks(in_parts) == pdf_bookmarks(whole)


def test_every_page_has_its_number_and_the_total(in_parts):
    pages = pdf_pages(in_parts)
    for number, text in enumerate(pages, 1):
        assert text.count("Página") == 1
        assert f"Página {number} de {len(pages)}" in text


def test_bookmarks_nest_across_parts_and_lead_to_their_pages(in_parts):
    marks, pages = pdf_bookmarks(in_parts), pdf_pages(in_parts)
    assert [mark[:2] for mark in marks] == [
        (0, "Tabela"),
        (0, "Itens"),
        *((1, f"Item {n}") for n in range(24)),
        (0, "Fim"),
    ]
    assert all(f"{title} " in pages[page - 1] for _, title, page in marks)


def test_a_table_cut_between_parts_repeats_its_header(in_parts):
    with_rows = [text for text in pdf_pages(in_parts) if "linha 1" in text or "linha 7" in text]
    assert len(with_rows) > 1
    assert all("Nome Valor" in text for text in with_rows)


def test_a_list_keeps_its_markers():
    text = pdf_text(as_pdf("<ol><li>um</li><li>dois</li></ol><ul><li>solto</li></ul>"))
    assert all(marker in text for marker in ("1.", "2.", "•"))


def test_links_survive_the_merge(in_parts):
    assert pdf_links(in_parts) == [f"https://example.org/{n}" for n in range(24)]


def test_the_font_is_the_products_own_and_is_embedded(in_parts):
    fonts = pypdf.PdfReader(BytesIO(in_parts)).pages[0]["/Resources"]["/Font"].values()
    assert {font["/BaseFont"].partition("+")[2].partition("-")[0] for font in fonts} == {"Documento"}


def test_the_renderer_fetches_neither_addresses_nor_files(tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    picture = tmp_path / "figura.png"
    picture.write_bytes(image_bytes())
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        origin = f"http://127.0.0.1:{server.server_port}"
        html = f"""<p><img src="{origin}/a.png"><img src="{picture.as_uri()}"><img src="imagem:propria"></p>
        <div><link rel="stylesheet" href="{origin}/b.css">
        <link rel="attachment" href="{picture.as_uri()}"></div>"""
        content = as_pdf(html, pictures={"propria": lambda: image_bytes(color="red")})
        server.shutdown()
    assert asked == []
    assert pdf_picture_count(content) == 1
    assert not pypdf.PdfReader(BytesIO(content)).attachments


def test_only_web_addresses_become_links():
    html = '<p><a href="javascript:alert(1)">um</a> <a href="https://example.org/a b">dois</a></p>'
    assert pdf_links(as_pdf(html)) == ["https://example.org/a%20b"]
    relations = docx.Document(BytesIO(as_word(html))).part.rels.values()
    assert [each.target_ref for each in relations if each.is_external] == ["https://example.org/a%20b"]


def test_markup_and_control_characters_in_text_stay_text():
    text = '<script>"}</style> =1+1'
    options = {"title": text + "\x00", "issuer": text, "footer": (text + "\x0b",), "watermark": "RASCUNHO"}
    html = f"<p>a\x07{escape(text)}</p>"
    assert pdf_text(as_pdf(html, **options)).count(text) == 2
    assert word_text(as_word(html, **options)) == f"a {text}"


def test_the_watermark_is_on_every_page():
    pages = pdf_pages(as_pdf('<p>um</p><p class="new-page">dois</p>', watermark="RASCUNHO", landscape=True))
    assert ["RASCUNHO" in page for page in pages] == [True, True]


def test_word_has_real_headings_tables_and_pictures():
    html = """<h2>Seção</h2><p>Um <strong>texto</strong>
      partido</p><table><thead><tr><th>A</th><th>B</th></tr></thead>
      <tbody><tr><td colspan="2"><img src="imagem:x" style="width: 20mm"></td></tr></tbody></table>"""
    document = docx.Document(BytesIO(as_word(html, pictures={"x": image_bytes()})))
    assert [(each.style.name, each.text) for each in document.paragraphs[:2]] == [
        ("Heading 1", "Seção"),
        ("Normal", "Um texto partido"),
    ]
    assert [cell.text for cell in document.tables[0].rows[0].cells] == ["A", "B"]
    assert round(document.inline_shapes[0].width.mm) == 20


def test_the_qr_code_is_read_from_the_rendered_page():
    url = f"https://precos.example.org/verificar/{new_code()}/"
    content = as_pdf('<p><img src="imagem:qr" style="width: 22mm"></p>', pictures={"qr": qr_png(url)})
    assert pdf_qr_codes(content) == [url]


@pytest.mark.parametrize(
    "typed",
    [
        "01AB-CDEF-GH23-4567-89XZ",
        " o1ab cdef gh23 4567 89xz ",
        "0LABCDEFGH23456789XZ",
        "https://a.example/verificar/01AB-CDEF-GH23-4567-89XZ/",
    ],
)
def test_a_code_is_understood_however_it_is_typed(typed):
    assert read_code(typed) == "01AB-CDEF-GH23-4567-89XZ"


@pytest.mark.parametrize("typed", ["", "01AB", "01AB-CDEF-GH23-4567-89XÇ", "01AB-CDEF-GH23-4567-89XZ0"])
def test_anything_else_is_no_code(typed):
    assert read_code(typed) is None
