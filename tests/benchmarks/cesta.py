"""The automatic basket against prices really paid, and its speed. docs/basket.md gives the method.

python -m tests.benchmarks.cesta [--resto 0] [--amostra N]
"""

import argparse
import csv
import gzip
import random
import tempfile
import time
import zlib
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.tfidf import Vizinhos
from tests.support.database import temporary_database

REAL_DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
ITENS_DA_LISTA = 100


class Pago(NamedTuple):
    compra: str
    descricao: str
    quantidade: Decimal
    preco: Decimal


def _linhas(pasta):
    with gzip.open(pasta / "precos" / "pncp_resultados.csv.gz", "rt", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _resto(linha):
    return zlib.crc32(linha["numero_controle_pncp"][:14].encode()) % 10


def _pagos(linhas):
    """One for each item with a positive price and a date from 2021 on."""
    por_item = {}
    for linha in linhas:
        preco, compra = Decimal(linha["valor_unitario_homologado"] or 0), linha["numero_controle_pncp"]
        if preco > 0 and linha["data_resultado"] >= "2021":
            quantidade = Decimal(linha["quantidade_homologada"] or 0) or Decimal(1)
            pago = Pago(compra, linha["descricao"], quantidade, preco)
            por_item.setdefault((compra, linha["numero_item"]), pago)
    return list(por_item.values())


def _carregar(linhas):
    from django.db import connection

    from govprecos.licitacoes.importacao.arquivos import importar
    from govprecos.planilhas import open_file

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "pncp_resultados.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(linhas[0]))
            writer.writeheader()
            writer.writerows(linhas)
        with open_file(path) as arquivo:
            importar([arquivo])
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE itens_licitacao, licitacoes, busca_vocabulario")


def _cotar(pagos):
    """As `govprecos cotar` does, from a description and a quantity alone."""
    from govprecos.projetos.cesta.cotacao import cotar
    from govprecos.projetos.listas.linhas import ItemDaLista

    itens = [ItemDaLista(n, pago.descricao, pago.quantidade) for n, pago in enumerate(pagos, 1)]
    return list(cotar(itens, None))


def _mostrar(nome, pares, total, meta=""):
    cotados = [(valor, pago) for valor, pago in pares if valor is not None]
    perto = sum(pago.preco / 2 <= valor <= pago.preco * 2 for valor, pago in cotados)
    parte, acerto = len(cotados) / total, perto / max(len(cotados), 1)
    print(f"{nome:<28}{parte:>8.1%}{acerto:>14.1%}   {meta}")
    return parte, acerto


def exatidao(pasta, resto=0, amostra=None):
    """Needs an empty bank. Returns the share priced and the share within a factor of two, by row."""
    linhas = _linhas(pasta)
    no_banco = [linha for linha in linhas if _resto(linha) != resto]
    pagos = _pagos(linha for linha in linhas if _resto(linha) == resto)
    if amostra:
        pagos = random.Random(0).sample(pagos, min(amostra, len(pagos)))
    _carregar(no_banco)
    cotados = list(zip(_cotar(pagos), pagos, strict=True))
    vizinhos = Vizinhos(_pagos(no_banco))

    def da_cesta(*niveis):
        return [(c.estimativa.valor, pago) for c, pago in cotados if c.proposta.confianca in niveis]

    print(
        f"\nBasket: {len(pagos)} items of the buyers whose CRC-32 is {resto} modulo 10, priced from the rest"
    )
    print(f"{'':<28}{'priced':>8}{'within 2x':>14}   target")
    medidas = {
        "TF-IDF nearest neighbours": ([(vizinhos.preco(pago.descricao), pago) for pago in pagos], "baseline"),
        "basket": (da_cesta("alta", "media", "baixa"), "55% priced, 75% within"),
        "  alta": (da_cesta("alta"), "85% within"),
        "  media": (da_cesta("media"), ""),
        "  baixa": (da_cesta("baixa"), ""),
    }
    return {nome.strip(): _mostrar(nome, pares, len(pagos), meta) for nome, (pares, meta) in medidas.items()}


def cotador_de_listas(pasta, quantas):
    """Each call prices another 100 real descriptions, drawn at random, from the bank as it is."""
    pagos = _pagos(_linhas(pasta))
    listas = iter([random.Random(n).sample(pagos, ITENS_DA_LISTA) for n in range(quantas)])
    return lambda: _cotar(next(listas))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dados", type=Path, default=REAL_DATA)
    parser.add_argument("--resto", type=int, default=0, help="0 is for reporting; tune on another")
    parser.add_argument("--amostra", type=int, help="price only this many of the held-out items")
    options = parser.parse_args()
    with temporary_database():
        exatidao(options.dados, options.resto, options.amostra)
        cotar_lista, inicio = cotador_de_listas(options.dados, 1), time.perf_counter()
        cotar_lista()
        print(f"A list of {ITENS_DA_LISTA} items, on this bank: {time.perf_counter() - inicio:.1f} s")


if __name__ == "__main__":
    main()
