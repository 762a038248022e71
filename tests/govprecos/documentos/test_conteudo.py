import zipfile
from io import BytesIO

import docx
import openpyxl
import pytest
from PIL import Image

from govprecos.documentos import conteudo
from govprecos.documentos.conteudo import identify, reduced_png
from govprecos.planilhas import limits
from tenants.errors import Refusal
from tests.support.files import image_bytes, pdf_bytes


def saved(document):
    buffer = BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def zipped(**entries):
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return buffer.getvalue()


WHOLE = {
    "PDF": pdf_bytes,
    "PNG": image_bytes,
    "JPEG": lambda: image_bytes("JPEG", size=(900, 900)),
    "WebP": lambda: image_bytes("WEBP"),
    "HEIC": lambda: image_bytes("HEIF"),
    "XML": lambda: b'\xef\xbb\xbf<?xml version="1.0"?><nfeProc><NFe><vProd>1.00</vProd></NFe></nfeProc>',
    "DOCX": lambda: saved(docx.Document()),
    "XLSX": lambda: saved(openpyxl.Workbook()),
    "ODS": lambda: zipped(mimetype=conteudo.ODS.media_type),
}


@pytest.mark.parametrize("label", WHOLE)
def test_a_file_is_known_by_its_content_whatever_its_name(label):
    file = BytesIO(WHOLE[label]())
    assert identify(file, "arquivo.bin").label == label
    assert file.tell() == 0


@pytest.mark.parametrize("label", WHOLE)
def test_a_file_cut_short_is_refused(label):
    whole = WHOLE[label]()
    with pytest.raises(Refusal, match="danificado"):
        identify(BytesIO(whole[: len(whole) * 6 // 10]), "arquivo")


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "vazio"),
        (b"MZ\x90\x00 um programa", "não é de um tipo aceito"),
        (b"<!DOCTYPE html><p>%PDF-1.4", "não é de um tipo aceito"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "não é de um tipo aceito"),
        (zipped(leia="me"), "não é de um tipo aceito"),
        (zipped(**{"xl/workbook.xml": "", "xl/vbaProject.bin": ""}), "macros"),
        (pdf_bytes(password="segredo"), "tem senha"),
    ],
    ids=["empty", "program", "page", "svg", "zip", "macros", "password"],
)
def test_a_refusal_names_the_file_and_the_reason(content, reason):
    with pytest.raises(Refusal, match=rf"“proposta\.pdf”.*{reason}"):
        identify(BytesIO(content), "proposta.pdf")


def test_only_the_formats_asked_for_are_accepted():
    with pytest.raises(Refusal, match="Envie PNG, JPEG, WebP ou HEIC"):
        identify(BytesIO(pdf_bytes()), "foto.png", conteudo.IMAGES)


def test_each_limit_is_named_when_it_is_passed(monkeypatch):
    huge = BytesIO()
    Image.new("1", (8000, 8000)).save(huge, "PNG")
    with pytest.raises(Refusal, match="60 megapixels"):
        identify(huge, "a.png")
    with pytest.raises(Refusal, match="20 MB"):
        identify(BytesIO(image_bytes() + bytes(20 * limits.MB)), "a.png")
    with pytest.raises(Refusal, match="50 MB"):
        identify(BytesIO(bytes(50 * limits.MB + 1)), "a.pdf")
    monkeypatch.setattr(limits, "MAX_UNPACKED", limits.MB)
    with pytest.raises(Refusal, match=r"Descompactado.*1 MB"):
        identify(BytesIO(zipped(**{"xl/workbook.xml": bytes(2 * limits.MB)})), "a.xlsx")


def test_an_image_exactly_at_both_limits_is_taken():
    largest = BytesIO()
    Image.new("1", (10_000, 6_000)).save(largest, "PNG")
    assert identify(BytesIO(largest.getvalue().ljust(20 * limits.MB)), "a.png") == conteudo.PNG


def test_where_only_images_are_taken_their_own_limit_is_the_one_named():
    with pytest.raises(Refusal, match="20 MB"):
        identify(BytesIO(bytes(50 * limits.MB + 1)), "a.png", conteudo.IMAGES)


def test_a_reduced_image_is_upright_and_carries_no_metadata():
    exif = Image.Exif()
    exif[0x0112] = 6  # lying on its side
    reduced = Image.open(BytesIO(reduced_png(BytesIO(image_bytes("JPEG", (800, 400), exif=exif)), 100)))
    assert reduced.size == (50, 100)
    assert not reduced.getexif()
