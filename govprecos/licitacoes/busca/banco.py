"""The statements that find prices. None reads more rows as the bank grows."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple
from uuid import UUID

from django.db import connections, router

from govprecos.licitacoes.busca.conceitos import Conceito
from govprecos.licitacoes.busca.condicoes import (
    Alternativas,
    Sql,
    consulta_textual,
    contem,
    exigir,
    implicitas,
    juntar,
    negar,
)
from govprecos.licitacoes.busca.filtros import DEMO, ESTIMADO, Filtros
from govprecos.licitacoes.models import ItemLicitacao

_MAIS_LEMBRADOS = 200_000
_COLUNAS = "id, busca_nucleo, busca_termos, busca_filtros, data_preco, valor_unitario, quantidade"
_CHAVES = "(busca_termos || replace(busca_filtros, ' ', ' ' || busca_nucleo || '^'))::tsvector"

# The planner cannot tell how common a term is, and a wrong guess reads the whole table.
_SEMPRE = (
    "SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL enable_seqscan = off;"
)
_PELA_ORDEM = f"{_SEMPRE} SET LOCAL enable_bitmapscan = off"
_PELOS_TERMOS = f"{_SEMPRE} SET LOCAL enable_indexscan = off; SET LOCAL work_mem = '32MB'"


class Linha(NamedTuple):
    id: UUID
    nucleo: str
    termos: str
    etiquetas: str
    data: date
    preco: Decimal
    quantidade: Decimal | None


def ler(sql: str, valores: Sequence[Any], plano: str = "") -> list[tuple[Any, ...]]:
    """One round trip. The planner's settings end with it, also inside the caller's transaction."""
    conexao = connections[router.db_for_read(ItemLicitacao)]
    if plano:
        sql = f"{plano}; {sql}"
        if conexao.in_atomic_block:
            sql = f"SAVEPOINT busca; {sql}; ROLLBACK TO busca; RELEASE busca"
    with conexao.cursor() as cursor:
        cursor.execute(sql, valores)
        while cursor.description is None:
            cursor.nextset()
        return list(cursor.fetchall())


class VocabularioDoBanco:
    """Remembers what it read for the length of one search, or of one list."""

    def __init__(self) -> None:
        self._pedidos: set[str] = set()
        self._lidas: dict[str, int] = {}

    def frequencias(self, termos: Iterable[str]) -> Mapping[str, int]:
        if len(self._pedidos) > _MAIS_LEMBRADOS:
            self._pedidos, self._lidas = set(), {}
        pedidos = set(termos)
        if novos := pedidos - self._pedidos:
            # An array that the planner cannot see into spares it an estimate for each element.
            sql = """
                SELECT termo, itens FROM busca_vocabulario
                WHERE termo = ANY (ARRAY(SELECT string_to_table(%s, ' '))) AND itens > 0
            """
            self._lidas.update(ler(sql, [" ".join(novos)]))
            self._pedidos |= novos
        return {termo: self._lidas[termo] for termo in self._lidas.keys() & pedidos}

    def comecados_por(self, inicio: str) -> Mapping[str, int]:
        sql = """
            SELECT termo, itens FROM busca_vocabulario
            WHERE termo >= %s AND termo < %s AND itens > 0 AND termo ~ '^[a-z]+$'
            ORDER BY itens DESC LIMIT 600
        """
        return dict(ler(sql, [inicio, f"{inicio}~"]))


class Recorte:
    """The offered prices that pass the filters and have none of the excluded words."""

    def __init__(self, filtros: Filtros, excluidos: Sequence[Conceito], *, demo: bool) -> None:
        self.filtros = filtros
        self._periodo = [filtros.desde or date.min, filtros.ate or date.max]
        self._etiquetas = [[(etiqueta,) for etiqueta in lista] for lista in filtros.etiquetas()]
        self._ordens = [[(etiqueta,) for etiqueta in lista] for lista in filtros.ordens_de_grandeza()]
        vetadas = [*([] if demo else [DEMO]), *([ESTIMADO] if filtros.so_homologados else [])]
        self._restricoes = [
            *(Sql(condicao, [limite]) for condicao, limite in filtros.faixas().items()),
            *(negar(contem([(vetada,)], "busca_filtros")) for vetada in vetadas),
            *(negar(contem(conceito.formas)) for conceito in excluidos),
        ]

    @property
    def tem_etiquetas(self) -> bool:
        return bool(self._etiquetas or self._ordens)

    def recentes(
        self,
        nucleos: Sequence[str],
        exigidos: Sequence[Alternativas],
        *,
        janela: int,
        limite: int,
        uf: str = "",
        vizinhos: int = 0,
    ) -> list[Linha]:
        """For each noun, the newest matches among its `janela` newest prices.

        Past `limite` of them it goes on only for those with the tag `uf`, up to `vizinhos` more.
        """
        onde = self._onde(exigir(exigidos))
        if not uf:
            return self._na_janela(nucleos, janela, _primeiras(onde, limite))
        escolha = f"""
            SELECT {_COLUNAS} FROM (
                SELECT *, row_number() OVER (ROWS UNBOUNDED PRECEDING) AS ordem FROM janela WHERE {onde.texto}
            ) AS numeradas
            WHERE ordem <= %s OR strpos(busca_filtros, %s) > 0 LIMIT %s
        """
        valores = [*onde.valores, limite, f" {uf} ", limite + vizinhos]
        return self._na_janela(nucleos, janela, Sql(escolha, valores))

    def parecidos(
        self, nucleos: Sequence[str], pesos: Sequence[tuple[Alternativas, float]], *, janela: int, limite: int
    ) -> list[Linha]:
        """For each noun, those of its `janela` newest prices that meet the most weight."""
        parcelas = [(contem(formas), peso) for formas, peso in pesos if not implicitas(formas, nucleos)]
        nota = "".join(f"({tem.texto})::int * {round(peso * 100)} + " for tem, peso in parcelas) + "0::int"
        onde = self._onde([])
        valores = [*onde.valores, *(valor for tem, _ in parcelas for valor in tem.valores), limite]
        escolha = (
            f"SELECT * FROM janela WHERE {onde.texto} ORDER BY {nota} DESC, data_preco DESC, id LIMIT %s"
        )
        return self._na_janela(nucleos, janela, Sql(escolha, valores))

    def mes_a_mes(
        self,
        nucleos: Sequence[str],
        exigidos: Sequence[Alternativas],
        meses: list[date],
        *,
        janela: int,
        limite: int,
    ) -> list[Linha]:
        """As `recentes`, within each month that starts on one of `meses`."""
        escolha = _primeiras(self._onde(exigir(exigidos)), limite)
        periodos = [(mes, (mes + timedelta(days=31)).replace(day=1) - timedelta(days=1)) for mes in meses]
        return self._na_janela(nucleos, janela, escolha, periodos)

    def quaisquer(
        self, nucleos: Sequence[str], exigidos: Sequence[Alternativas], *, limite: int
    ) -> tuple[list[Linha], bool]:
        """Matches of any age, from the first `limite` that the terms lead to; and whether those were all."""
        grupos = [consulta_textual(formas) for formas in self._chaves(nucleos, exigidos)]
        # Were these in WHERE, the planner might prefer to read the whole of the other index.
        serve = self._onde([Sql("motivo_retirada IS NULL AND data_preco BETWEEN %s AND %s", self._periodo)])
        # With one condition for each group, the index skips through the longer lists.
        onde = " AND ".join(f"{_CHAVES} @@ %s::tsquery" for _ in grupos)
        sql = f"SELECT {_COLUNAS}, {serve.texto} FROM itens_licitacao WHERE {onde} LIMIT %s"
        lidas = ler(sql, [*serve.valores, *grupos, limite], _PELOS_TERMOS)
        return [Linha(*lida[:-1]) for lida in lidas if lida[-1]], len(lidas) < limite

    def _chaves(self, nucleos: Sequence[str], exigidos: Sequence[Alternativas]) -> list[Alternativas]:
        if not nucleos:
            return list(exigidos)
        filtros: list[Alternativas] = [
            [(f"{nucleo}^{etiqueta}",) for nucleo in nucleos for (etiqueta,) in etiquetas]
            for etiquetas in [*self._etiquetas, *self._ordens] or [[("",)]]
        ]
        return [*filtros, *(formas for formas in exigidos if not implicitas(formas, nucleos))]

    def _onde(self, condicoes: list[Sql]) -> Sql:
        etiquetas = [contem(formas, "busca_filtros") for formas in self._etiquetas]
        todas = juntar([Sql("true", []), *etiquetas, *condicoes, *self._restricoes], "AND")
        # IS TRUE keeps this order, where the planner would test first what is cheap and seldom false.
        return Sql(f"{todas.texto} IS TRUE", todas.valores)

    def _na_janela(
        self,
        nucleos: Sequence[str],
        janela: int,
        escolha: Sql,
        periodos: Sequence[tuple[date, date]] = ((date.min, date.max),),
    ) -> list[Linha]:
        sql = f"""
            SELECT escolhidas.*
            FROM unnest(%s::text[]) AS pedido (nucleo),
            unnest(%s::date[], %s::date[]) AS periodo (desde, ate),
            LATERAL (
                WITH janela AS NOT MATERIALIZED (
                    SELECT {_COLUNAS} FROM itens_licitacao
                    WHERE motivo_retirada IS NULL AND busca_nucleo = pedido.nucleo
                      AND data_preco BETWEEN periodo.desde AND periodo.ate
                    ORDER BY data_preco DESC, id DESC LIMIT %s
                ) {escolha.texto}
            ) AS escolhidas
        """
        inicios = [max(desde, self._periodo[0]) for desde, _ in periodos]
        fins = [min(ate, self._periodo[1]) for _, ate in periodos]
        valores = [list(nucleos), inicios, fins, janela, *escolha.valores]
        return list(map(Linha._make, ler(sql, valores, _PELA_ORDEM)))


def _primeiras(onde: Sql, limite: int) -> Sql:
    return Sql(f"SELECT * FROM janela WHERE {onde.texto} LIMIT %s", [*onde.valores, limite])
