"""Checks a dossier with nothing but the file: its hashes, its arithmetic, and its tie to the report."""

import unicodedata
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from typing import TypeVar

import pypdf
from pydantic import TypeAdapter, ValidationError

from govprecos.documentos.models import sha256
from govprecos.planilhas.limits import MAX_UNPACKED, MB
from govprecos.projetos.relatorios import dossie
from govprecos.projetos.relatorios.dados import Item, Pesquisa, somar
from govprecos.projetos.relatorios.dossie import DADOS, MANIFESTO, RELATORIO, Entrada, Manifesto
from tenants.errors import Refusal
from tenants.formatting import money

T = TypeVar("T")

# RuntimeError is what zipfile raises for a password and for an unknown compression.
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


@dataclass(frozen=True)
class Conferencia:
    sha256: str
    manifesto: Manifesto
    pesquisa: Pesquisa | None
    total: Decimal | None  # as recalculated
    divergencias: list[str]


class _Pasta:
    """The archive's files by their path from the manifest: they may have been packed again, in a folder."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        files = [
            (unicodedata.normalize("NFC", entry.filename.replace("\\", "/")), entry)
            for entry in archive.infolist()
            if not entry.is_dir()
        ]
        folders = [name.removesuffix(MANIFESTO) for name, _ in files if name.rpartition("/")[2] == MANIFESTO]
        root = min(folders, key=len, default="")
        self.entries = {name.removeprefix(root): entry for name, entry in files}
        self.times = Counter(name.removeprefix(root) for name, _ in files)

    def read(self, name: str) -> bytes:
        if name not in self.entries:
            raise Refusal(f"Falta o arquivo “{name}”.")
        if self.entries[name].file_size > MAX_UNPACKED:
            raise Refusal(f"“{name}” passa do limite de {MAX_UNPACKED // MB} MB.")
        try:
            return self.archive.read(self.entries[name])
        except _UNREADABLE as error:
            raise Refusal(f"“{name}” está danificado ou protegido por senha.") from error

    def matches(self, entrada: Entrada) -> bool:
        entry = self.entries[entrada.caminho]
        try:
            with self.archive.open(entry) as file:
                return entry.file_size == entrada.bytes and sha256(file) == entrada.sha256
        except _UNREADABLE:
            return False


def conferir_dossie(path: Path) -> Conferencia:
    """Refuses what is no dossier; lists what is wrong with one that is."""
    if not path.is_file():
        raise Refusal(f"{path}: o arquivo não existe ou é uma pasta.")
    try:
        with path.open("rb") as file, zipfile.ZipFile(file) as archive:
            pasta = _Pasta(archive)
            manifesto = _parse(pasta, MANIFESTO, dossie.MANIFESTO_JSON)
            divergencias = list(_arquivos(pasta, manifesto))
            pesquisa, total = _dados(pasta, manifesto, divergencias)
            digest = sha256(file)
    except Refusal as refusal:
        raise Refusal(f"{path}: não é um dossiê do GovPreços. {refusal}") from refusal
    except PermissionError as error:
        raise Refusal(f"{path}: sem permissão para ler o arquivo.") from error
    except _UNREADABLE as error:
        raise Refusal(f"{path}: não é um arquivo ZIP, ou está danificado ou incompleto.") from error
    return Conferencia(digest, manifesto, pesquisa, total, list(dict.fromkeys(divergencias)))


def _parse(pasta: _Pasta, name: str, shape: TypeAdapter[T]) -> T:
    try:
        return shape.validate_json(pasta.read(name))
    except ValidationError as error:
        where = ".".join(map(str, error.errors()[0]["loc"]))
        cause = f"o campo “{where}” falta ou é inválido" if where else "não é um JSON válido"
        raise Refusal(f"“{name}”: {cause}.") from error


def _arquivos(pasta: _Pasta, manifesto: Manifesto) -> Iterator[str]:
    listed = {MANIFESTO, *(entrada.caminho for entrada in manifesto.arquivos)}
    for name, times in pasta.times.items():
        if name not in listed:
            yield f"“{name}” não consta do manifesto."
        elif times > 1:
            yield f"“{name}” aparece {times} vezes."
    for entrada in manifesto.arquivos:
        if entrada.caminho not in pasta.entries:
            yield f"Falta o arquivo “{entrada.caminho}”."
        elif not pasta.matches(entrada):
            yield f"“{entrada.caminho}” foi alterado: difere do que o manifesto registra."


def _dados(
    pasta: _Pasta, manifesto: Manifesto, divergencias: list[str]
) -> tuple[Pesquisa | None, Decimal | None]:
    try:
        pesquisa = _parse(pasta, DADOS, dossie.PESQUISA_JSON)
        divergencias += _valores(pesquisa)
        divergencias += _comprovantes(pesquisa, manifesto)
        if _impressao_do_relatorio(pasta.read(RELATORIO)) != pesquisa.impressao_digital:
            divergencias.append(f"Os números de “{DADOS}” não são os que deram origem a “{RELATORIO}”.")
    except Refusal as refusal:
        divergencias.append(str(refusal))
        return None, None
    return pesquisa, _soma(pesquisa.itens)


def _valores(pesquisa: Pesquisa) -> Iterator[str]:
    for item in pesquisa.itens:
        try:
            valor, total = item.recalculado
        except Refusal as refusal:
            raise Refusal(f"Item {item.numero}: {refusal}") from refusal
        yield from _comparar(f"Item {item.numero}, valor unitário", item.valor, valor)
        yield from _comparar(f"Item {item.numero}, valor total", item.total, total)
    for lote in pesquisa.lotes:
        yield from _comparar(lote.titulo or "Soma dos itens", lote.subtotal, _soma(lote.itens))
    yield from _comparar("Valor total estimado", pesquisa.total, _soma(pesquisa.itens))


def _soma(itens: Iterable[Item]) -> Decimal:
    return somar(item.recalculado[1] for item in itens)


def _comparar(what: str, declared: Decimal | None, computed: Decimal | None) -> Iterator[str]:
    if declared != computed:
        yield f"{what}: o dossiê diz {money(declared)}, mas o cálculo dá {money(computed)}."


def _comprovantes(pesquisa: Pesquisa, manifesto: Manifesto) -> Iterator[str]:
    hashes = {entrada.caminho: entrada.sha256 for entrada in manifesto.arquivos}
    for comprovante in (*pesquisa.comprovantes, *(fonte.comprovante for fonte in pesquisa.fontes)):
        if comprovante and hashes.get(comprovante.caminho) != comprovante.sha256:
            yield f"O comprovante “{comprovante.caminho}” falta ou não é o que a pesquisa registrou."


def _impressao_do_relatorio(content: bytes) -> object:
    try:
        properties = pypdf.PdfReader(BytesIO(content)).metadata
        return properties and properties.get(f"/{dossie.IMPRESSAO_DIGITAL}")
    except Exception as error:  # a damaged PDF fails in many ways
        raise Refusal(f"“{RELATORIO}” não é um PDF legível.") from error
