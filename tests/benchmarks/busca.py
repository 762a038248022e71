"""Search and the automatic basket beside their baselines. docs/search.md gives the method.

python -m tests.benchmarks.busca [--itens 1000000 10000000] [--sem-cesta]
"""

import argparse
import os
import sys
import time
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from itertools import cycle
from pathlib import Path
from statistics import mean, median, quantiles

from tests.benchmarks import precisao
from tests.benchmarks.maquina import medidor_de_roubo
from tests.support.database import temporary_database

REAL_DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
ILIKE, TEXTUAL, NOSSA = "ILIKE, newest first", "portuguese + ts_rank", "GovPreços"
LISTA = "A list of 100 items"
PRIMEIRO = "primeiro_tamanho"
RODADAS = 3
_INDICE_TEXTUAL = "CREATE INDEX textual ON itens_licitacao USING gin (to_tsvector('portuguese', descricao))"
_BASELINES = {
    ILIKE: "descricao ILIKE '%%' || %(texto)s || '%%' ORDER BY data_preco DESC",
    TEXTUAL: """to_tsvector('portuguese', descricao) @@ plainto_tsquery('portuguese', %(texto)s)
        ORDER BY ts_rank(to_tsvector('portuguese', descricao), plainto_tsquery('portuguese', %(texto)s))
        DESC""",
}
_UM_ANO_ATRAS = date.today() - timedelta(days=365)  # noqa: DTZ011
_FILTROS = [
    {"ufs": ("AC",)},
    {"ufs": ("MG",), "municipio": "Belo Horizonte"},
    {"esfera": "F", "modalidade": 9},
    {"desde": _UM_ANO_ATRAS - timedelta(days=30), "ate": _UM_ANO_ATRAS},
    {"preco_minimo": Decimal(5000)},
    {"quantidade_minima": Decimal(100), "quantidade_maxima": Decimal(120)},
    {"ufs": ("SP",), "desde": _UM_ANO_ATRAS, "preco_maximo": Decimal(50), "modalidade": 8},
]


def _sql(*comando):
    from tests.support.sql import sql

    return sql(*comando)


def _buscar(metodo, texto, orgao=None, **filtros):
    from govprecos.licitacoes.busca.filtros import Filtros
    from govprecos.licitacoes.busca.pesquisa import buscar

    if metodo == NOSSA:
        return [achado.item.descricao for achado in buscar(texto, Filtros(**filtros), orgao=orgao).achados]
    consulta = f"SELECT descricao FROM itens_licitacao WHERE motivo_retirada IS NULL AND {_BASELINES[metodo]}"
    return [descricao for (descricao,) in _sql(f"{consulta} LIMIT 10", {"texto": texto})]


def _andamento(texto):
    print(f"[{time.strftime('%H:%M:%S')}] {texto}", file=sys.stderr, flush=True)


def carregar_o_banco_real(pasta):
    from govprecos.licitacoes.importacao.arquivos import importar
    from govprecos.planilhas import open_file

    with open_file(pasta / "precos" / "pncp_resultados.csv.gz") as arquivo:
        importar([arquivo])
    _sql("VACUUM ANALYZE")


def mostrar_precisao(conjuntos):
    _sql(_INDICE_TEXTUAL)
    lidas = _sql("SELECT descricao FROM itens_licitacao WHERE motivo_retirada IS NULL")
    dobradas = Counter(precisao.dobrar(descricao) for (descricao,) in lidas)
    print(f"\nPrecision at 10, on {len(lidas):,} real prices (target 0.95)")
    print(f"{'':<28}{ILIKE:>22}{TEXTUAL:>22}{NOSSA:>12}")
    for nome, consultas in conjuntos.items():
        validas = [(c, n) for c in consultas if (n := precisao.relevantes_no_banco(c, dobradas))]
        ilike, textual, nossa = (
            mean(precisao.nota(c, _buscar(metodo, c.texto), n) for c, n in validas)
            for metodo in (ILIKE, TEXTUAL, NOSSA)
        )
        print(f"{f'{len(validas)} {nome}':<28}{ilike:>22.3f}{textual:>22.3f}{nossa:>12.3f}", flush=True)
    _sql("DROP INDEX textual")


def cronometrar(grupos, rodadas=RODADAS, aquecer=True):
    """Milliseconds of each call, by group. The groups take turns, so a slow minute weighs on all alike."""
    tempos = {nome: [] for nome in grupos}
    for nome in [*grupos] * (rodadas + aquecer):
        for chamada in grupos[nome]:
            inicio = time.perf_counter()
            chamada()
            tempos[nome].append((time.perf_counter() - inicio) * 1000)
    return {nome: seus[-len(grupos[nome]) * rodadas :] for nome, seus in tempos.items()}


def p95(tempos):
    return quantiles(tempos, n=20, method="inclusive")[-1]


def _linha(nome, tempos, nota=""):
    print(f"{nome:<48}{median(tempos):>9.1f}{p95(tempos):>9.1f}{max(tempos):>9.1f}   {nota}", flush=True)


def nossas_buscas(textos):
    """As a town in Minas Gerais searches, which adds the reading of nearby prices and of its synonyms."""
    from tenants.models import Tenant

    nossa = partial(_buscar, NOSSA, orgao=Tenant(uf="MG", municipio="Belo Horizonte"))
    buscas = {(NOSSA, nome): [partial(nossa, texto) for texto in seus] for nome, seus in textos.items()}
    buscas[NOSSA, "filtered"] = [
        partial(nossa, texto, **filtro) for texto, filtro in zip(textos["all"], cycle(_FILTROS))
    ]
    return buscas


def comparar_com_as_baselines(textos, cotar_lista):
    _sql(f"SET maintenance_work_mem = '1GB'; {_INDICE_TEXTUAL}; ANALYZE itens_licitacao")
    os.sync()
    grupos = nossas_buscas(textos)
    for nome, seus in textos.items():
        grupos[TEXTUAL, nome] = [partial(_buscar, TEXTUAL, texto) for texto in seus]
    tempos = cronometrar(grupos | ({LISTA: [cotar_lista]} if cotar_lista else {}))
    _sql("DROP INDEX textual")
    # Every ILIKE reads the whole table, which building the bank has left in memory.
    ilike = {ILIKE: [partial(_buscar, ILIKE, texto) for texto in textos["reference"]]}
    _linha(f"{ILIKE}, reference queries", cronometrar(ilike, rodadas=1, aquecer=False)[ILIKE])
    for nome in textos:
        textual, nossa = tempos[TEXTUAL, nome], tempos[NOSSA, nome]
        _linha(f"{TEXTUAL}, {nome} queries", textual)
        vezes = p95(textual) / p95(nossa)
        _linha(f"{NOSSA}, {nome} queries", nossa, f"{vezes:.1f} times faster (target 10, aim 30)")
    _linha(f"{NOSSA}, filtered queries", tempos[NOSSA, "filtered"])
    if cotar_lista:
        limites = ", ".join(f"{20 * p95(tempos[TEXTUAL, nome]):.0f} by {nome} queries" for nome in textos)
        _linha(LISTA, tempos[LISTA], f"target, 20 text searches: {limites}")


def comparar_com_o_primeiro_tamanho(textos):
    os.sync()  # or the kernel would be writing the new bank out while it is searched
    buscas, grupos = nossas_buscas(textos), {}
    for grupo, suas in buscas.items():
        for esquema in (PRIMEIRO, "public"):
            grupos["switch", grupo, esquema] = [partial(_sql, f"SET search_path = {esquema}, public")]
            grupos[grupo, esquema] = suas
    tempos = cronometrar(grupos)
    for grupo in buscas:
        agora, antes = tempos[grupo, "public"], p95(tempos[grupo, PRIMEIRO])
        nota = f"{p95(agora) / antes:.1f} times the first size's {antes:.1f}, timed in turn (target 3)"
        _linha(f"{', '.join(grupo)} queries", agora, nota)


def mostrar_velocidade(tamanhos, textos, cotar_lista):
    from tests.benchmarks.banco_grande import BancoGrande

    banco = BancoGrande()
    for ordem, tamanho in enumerate(sorted(tamanhos)):
        _andamento(f"building {tamanho:,} prices")
        if ordem == 1:
            banco.copiar(PRIMEIRO)
        itens = banco.crescer(tamanho, todos_os_indices=ordem == 0)
        _andamento("timing")
        print(f"\nMilliseconds on {itens:,} prices, {banco.conferir():.0%} of the descriptions distinct")
        print(f"{'':<48}{'median':>9}{'p95':>9}{'worst':>9}")
        roubado = medidor_de_roubo()
        if ordem == 0:
            comparar_com_as_baselines(textos, cotar_lista)
        else:
            comparar_com_o_primeiro_tamanho(textos)
        print(f"The host took {roubado():.0%} of the processors' time meanwhile")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dados", type=Path, default=REAL_DATA)
    parser.add_argument(
        "--itens",
        type=int,
        nargs="*",
        default=[10**6, 10**7],
        help="bank sizes; baselines run at the smallest",
    )
    parser.add_argument("--sem-cesta", action="store_true", help="leave the basket out")
    options = parser.parse_args()
    conjuntos = {
        "reference queries": precisao.consultas_de_referencia(options.dados),
        "own queries, tuning": precisao.consultas_proprias(reservadas=False),
        "own queries, held out": precisao.consultas_proprias(reservadas=True),
    }
    textos = {
        "reference": [consulta.texto for consulta in conjuntos["reference queries"]],
        "all": [consulta.texto for consultas in conjuntos.values() for consulta in consultas],
    }
    with temporary_database():
        cotar_lista = None
        if not options.sem_cesta:
            from tests.benchmarks import cesta

            _andamento("pricing the held-out buyers' items")
            cesta.exatidao(options.dados)
            cotar_lista = cesta.cotador_de_listas(options.dados, RODADAS + 1)
        _andamento("loading the real bank")
        carregar_o_banco_real(options.dados)
        mostrar_precisao(conjuntos)
        if options.itens:
            mostrar_velocidade(options.itens, textos, cotar_lista)
        _andamento("done")


if __name__ == "__main__":
    main()
