"""Tells what an uploaded file is from its bytes. Its name and its declared type count for nothing."""

import threading
import warnings
import zipfile
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from io import SEEK_END, BytesIO
from typing import IO

import pillow_heif
import pypdf
from lxml import etree
from PIL import Image, ImageFile, ImageOps

from govprecos.planilhas import limits
from tenants.errors import Refusal

pillow_heif.register_heif_opener()

MAX_PIXELS = 60_000_000
# One image at a time in a process: at the limit, a WebP takes a gigabyte to decode.
_DECODING = threading.Lock()


@dataclass(frozen=True)
class Format:
    label: str
    media_type: str
    extensions: tuple[str, ...]


_OFFICE = "application/vnd.openxmlformats-officedocument"
PDF = Format("PDF", "application/pdf", (".pdf",))
PNG = Format("PNG", "image/png", (".png",))
JPEG = Format("JPEG", "image/jpeg", (".jpg", ".jpeg"))
WEBP = Format("WebP", "image/webp", (".webp",))
HEIC = Format("HEIC", "image/heic", (".heic", ".heif"))
XML = Format("XML", "application/xml", (".xml",))
DOCX = Format("DOCX", f"{_OFFICE}.wordprocessingml.document", (".docx",))
XLSX = Format("XLSX", f"{_OFFICE}.spreadsheetml.sheet", (".xlsx",))
ODT = Format("ODT", "application/vnd.oasis.opendocument.text", (".odt",))
ODS = Format("ODS", "application/vnd.oasis.opendocument.spreadsheet", (".ods",))
ZIP = Format("ZIP", "application/zip", (".zip",))

IMAGES = (PNG, JPEG, WEBP, HEIC)
PROOFS = (PDF, *IMAGES, XML, DOCX, XLSX, ODT, ODS)


def identify(file: IO[bytes], name: str, accepted: Collection[Format] = PROOFS) -> Format:
    """The format of a file that is whole and within the limits; any other is refused."""
    size = file.seek(0, SEEK_END)
    if not size:
        raise Refusal(f"O arquivo “{name}” está vazio.")
    if size > (limit := size_limit(accepted)):
        raise Refusal(f"O arquivo “{name}” passa do limite de {limit // limits.MB} MB.")
    try:
        found = _format(file, name, size)
    except Refusal:
        raise
    except Exception as error:  # each parser has failures of its own, and not all are documented
        raise Refusal(f"O arquivo “{name}” está danificado ou incompleto. Gere-o de novo.") from error
    finally:
        file.seek(0)
    if found is None or found not in accepted:
        raise Refusal(f"O conteúdo de “{name}” não é de um tipo aceito. Envie {listed(accepted)}.")
    return found


def size_limit(accepted: Collection[Format]) -> int:
    return limits.MAX_IMAGE if set(accepted) <= set(IMAGES) else limits.MAX_UPLOAD


def listed(formats: Collection[Format]) -> str:
    *first, last = (each.label for each in formats)
    return f"{', '.join(first)} ou {last}" if first else last


def upright(original: Image.Image, side: int) -> Image.Image:
    """In RGB or RGBA, at most `side` pixels each way. It is turned last: a full copy takes 240 MB."""
    scale = min(1, side / max(original.size))
    original.draft(None, (max(1, int(original.width * scale)), max(1, int(original.height * scale))))
    image = original
    with _DECODING:
        if image.mode.startswith("I"):  # 16-bit grey would be clipped to white
            image = image.point(lambda level: level / 256).convert("L")
        if image.mode != (mode := "RGBA" if image.has_transparency_data else "RGB"):
            image = image.convert(mode)
        image.thumbnail((side, side))
    with suppress(Exception):  # damaged metadata is no reason to lose a sound picture
        ImageOps.exif_transpose(image, in_place=True)
    return image.copy()


def reduced_png(file: IO[bytes], side: int) -> bytes:
    """An identified image, upright, at most `side` pixels each way, and without its metadata."""
    with Image.open(file) as original:
        image = upright(original, side).convert("RGBA")
    image.info = {}
    buffer = BytesIO()
    image.save(buffer, "PNG")
    return buffer.getvalue()


def _format(file: IO[bytes], name: str, size: int) -> Format | None:
    file.seek(0)
    head = file.read(1024)
    file.seek(0)
    if head.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"%PDF-"):
        return _pdf(file, name)
    if head.startswith(b"PK\x03\x04"):
        return _package(file, name)
    if image := _image_signature(head):
        _check_image(file, name, size)
        return image
    if head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        return _xml(file, head)
    return None


def _pdf(file: IO[bytes], name: str) -> Format:
    try:
        pages = len(pypdf.PdfReader(file).pages)
    except pypdf.errors.DependencyError:
        return PDF  # its structure was read; only deciphering it needs a library that we do without
    except pypdf.errors.FileNotDecryptedError:
        raise Refusal(f"O arquivo “{name}” tem senha. Envie uma cópia sem senha.") from None
    if not pages:
        raise Refusal(f"O arquivo “{name}” não tem nenhuma página.")
    return PDF


def _package(file: IO[bytes], name: str) -> Format:
    with zipfile.ZipFile(file) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED:
            limit = limits.MAX_UNPACKED // limits.MB
            raise Refusal(f"Descompactado, “{name}” passa do limite de {limit} MB.")
        if damaged := archive.testzip():
            raise zipfile.BadZipFile(damaged)
        names = set(archive.namelist())
        declared = archive.open("mimetype").read(100).decode() if "mimetype" in names else ""
    if any(entry.endswith("vbaProject.bin") or entry.startswith("Basic/") for entry in names):
        raise Refusal(f"O arquivo “{name}” contém macros. Salve-o como PDF e envie o PDF.")
    matches = {
        DOCX: "word/document.xml" in names,
        XLSX: "xl/workbook.xml" in names,
        ODT: declared == ODT.media_type,
        ODS: declared == ODS.media_type,
    }
    return next((each for each, found in matches.items() if found), ZIP)


def _image_signature(head: bytes) -> Format | None:
    matches = {
        PNG: head.startswith(b"\x89PNG"),
        JPEG: head.startswith(b"\xff\xd8\xff"),
        WEBP: head.startswith(b"RIFF") and head[8:12] == b"WEBP",
        HEIC: head[4:8] == b"ftyp" and head[8:12] in {b"heic", b"heix", b"hevc", b"mif1", b"msf1"},
    }
    return next((each for each, found in matches.items() if found), None)


def _check_image(file: IO[bytes], name: str, size: int) -> None:
    if size > limits.MAX_IMAGE:
        raise Refusal(f"A imagem “{name}” passa do limite de {limits.MAX_IMAGE // limits.MB} MB.")
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint switches it on for the whole process
    too_large = Refusal(f"A imagem “{name}” passa do limite de {MAX_PIXELS // 1_000_000} megapixels.")
    try:
        with _DECODING, warnings.catch_warnings(action="ignore"), Image.open(file) as image:
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            image.draft(None, (256, 256))  # a JPEG is still read to its end, at an eighth of the size
            image.load()
    except Image.DecompressionBombError:
        raise too_large from None


def _xml(file: IO[bytes], head: bytes) -> Format | None:
    """Data such as an electronic invoice, but nothing that a browser would run."""
    if any(sign in head.lower() for sign in (b"<!doctype", b"<html")):
        return None
    for _, element in etree.iterparse(file, resolve_entities=False, no_network=True):
        tag = etree.QName(element)
        if (
            tag.localname.lower() in {"html", "svg", "script"}
            or tag.namespace == "http://www.w3.org/1999/xhtml"
        ):
            return None
        element.clear()
    return XML
