"""Finds the prices that answer a query, trying the strictest reading first."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple
from uuid import UUID

from govprecos.licitacoes.busca.banco import Linha, Recorte, VocabularioDoBanco
from govprecos.licitacoes.busca.conceitos import Conceito
from govprecos.licitacoes.busca.condicoes import Alternativas
from govprecos.licitacoes.busca.consulta import Consulta
from govprecos.licitacoes.busca.filtros import etiqueta
from govprecos.licitacoes.busca.relevancia import Assunto, Parecer, avaliar

# These bound the work of a search, whatever the size of the bank.
JANELA = 6_000
JANELA_FUNDA = 120_000
JANELA_DE_PARECIDOS = 2_500
LIMITE = 200
LIMITE_PELOS_TERMOS = 400
MAIS_VIZINHOS = 30
POR_MES = 12
BASTANTES = 40
POUCOS = 10


class Avaliada(NamedTuple):
    linha: Linha
    parecer: Parecer


class Recuperacao:
    """One search under way. `completa` turns false once some match was left unread."""

    def __init__(
        self, consulta: Consulta, recorte: Recorte, vocabulario: VocabularioDoBanco, uf: str
    ) -> None:
        self.consulta, self.recorte, self.uf = consulta, recorte, uf
        self.completa = True
        self._frequencias = vocabulario.frequencias(consulta.termos)
        self._nucleos = [nucleo for nucleo in consulta.nucleos if f"^{nucleo}" in self._frequencias]
        self._maior_nucleo = max((self._frequencias[f"^{nucleo}"] for nucleo in self._nucleos), default=0)
        self._lidas: dict[UUID, Linha] = {}
        self._pareceres: dict[tuple[str, str], Parecer] = {}

    def para_a_busca(self) -> list[Avaliada]:
        """The product as asked; failing that, the nearest thing, never a mixture of the two."""
        conceitos = self.consulta.conceitos
        self._do_produto(conceitos)
        if len(exatas := self._exatas()) >= POUCOS:
            return exatas
        if any(conceito.fracas for conceito in conceitos):
            self._do_produto(conceitos, com_fracas=True)
        if len(self._exatas()) < POUCOS:
            self._citacoes(conceitos)
        if exatas := self._exatas():
            return exatas
        return self._completas(Assunto.CITADO_NO_TITULO) or self._relaxar() or self._so_citadas()

    def para_a_cesta(self) -> list[Linha]:
        """Prices of the same product, however few of the attributes they have."""
        self._do_produto(self.consulta.conceitos)
        if len(self.consulta.conceitos) > 1:
            self._parecidos()
        if len(self._lidas) < POUCOS:
            self._citacoes(self.consulta.conceitos[:2])
        return [
            linha
            for linha in self._lidas.values()
            if linha.nucleo in self._nucleos or self._avaliar(linha).parecer.assunto < Assunto.CITADO
        ]

    def mes_a_mes(self, meses: list[date], faltam: tuple[int, ...]) -> list[Avaliada]:
        """A few matches from each month, since a search alone may see nothing but the last days."""
        exigidos = self._exigidos([c for i, c in enumerate(self.consulta.conceitos) if i not in faltam])
        if exigidos is None:
            return []
        linhas = self.recorte.mes_a_mes(self._nucleos, exigidos, meses, janela=JANELA // 6, limite=POR_MES)
        return list(map(self._avaliar, linhas))

    def _exatas(self) -> list[Avaliada]:
        return self._completas(Assunto.O_PRODUTO)

    def _completas(self, assunto: Assunto) -> list[Avaliada]:
        return [a for a in self._avaliadas() if a.parecer.assunto == assunto and not a.parecer.faltam]

    def _relaxar(self) -> list[Avaliada]:
        """Drops the attributes that matter least."""
        self._parecidos()
        do_produto = [a.parecer for a in self._avaliadas() if a.parecer.assunto == Assunto.O_PRODUTO]
        melhor = min((parecer for parecer in do_produto if 0 not in parecer.faltam), default=None)
        if melhor is None:
            return []
        self._do_produto([c for i, c in enumerate(self.consulta.conceitos) if i not in melhor.faltam])
        return [
            lida
            for lida in self._avaliadas()
            if lida.parecer.assunto == Assunto.O_PRODUTO and set(lida.parecer.faltam) <= set(melhor.faltam)
        ]

    def _so_citadas(self) -> list[Avaliada]:
        if citadas := self._completas(Assunto.CITADO):
            return citadas
        if len(self.consulta.conceitos) > 1:
            self._citacoes(self.consulta.conceitos[:1])
        no_titulo = (a for a in self._avaliadas() if a.parecer.assunto <= Assunto.CITADO_NO_TITULO)
        return [lida for lida in no_titulo if 0 not in lida.parecer.faltam]

    def _do_produto(self, conceitos: Sequence[Conceito], *, com_fracas: bool = False) -> None:
        exigidos = self._exigidos(conceitos, com_fracas=com_fracas)
        if exigidos is None or not self._nucleos:
            return
        limite = LIMITE // min(len(self._nucleos), 2)
        uf = etiqueta("uf", self.uf) if self.uf and not self.recorte.filtros.ufs else ""
        linhas = self.recorte.recentes(
            self._nucleos, exigidos, janela=JANELA, limite=limite, uf=uf, vizinhos=MAIS_VIZINHOS
        )
        cheia = any(lidas >= limite for lidas in Counter(linha.nucleo for linha in linhas).values())
        self._guardar(linhas)
        if self._maior_nucleo > JANELA and len(linhas) < BASTANTES:
            self._alem_da_janela(exigidos)
        elif cheia or self._maior_nucleo > JANELA:
            self.completa = False

    def _alem_da_janela(self, exigidos: list[Alternativas]) -> None:
        """Matches are rare among the newest prices, so there are few in all: fetch them by their terms."""
        if len(exigidos) > 1 or len(exigidos[0][0]) > 1 or self.recorte.tem_etiquetas:
            linhas, todas = self.recorte.quaisquer(self._nucleos, exigidos, limite=LIMITE_PELOS_TERMOS)
            self._guardar(linhas)
            if todas or len(linhas) >= BASTANTES:
                self.completa &= todas
                return
        # What is rare is a narrow range or the lack of a word, which the inverted index cannot tell.
        linhas = self.recorte.recentes(self._nucleos, exigidos, janela=JANELA_FUNDA, limite=2 * BASTANTES)
        self._guardar(linhas)
        self.completa &= len(linhas) < 2 * BASTANTES and self._maior_nucleo <= JANELA_FUNDA

    def _citacoes(self, conceitos: Sequence[Conceito]) -> None:
        # If filters leave little of a common product, its mere mentions are no answer, and slow to sift.
        if self.recorte.tem_etiquetas and self._maior_nucleo > JANELA_DE_PARECIDOS:
            return
        if exigidos := self._exigidos(conceitos):
            linhas, todas = self.recorte.quaisquer((), exigidos, limite=LIMITE_PELOS_TERMOS)
            self._guardar(linhas)
            self.completa &= todas or bool(self._exatas())

    def _parecidos(self) -> None:
        if not self._nucleos:
            return
        pesos = [(formas, c.peso) for c in self.consulta.conceitos if (formas := self._existentes(c.formas))]
        self._guardar(self.recorte.parecidos(self._nucleos, pesos, janela=JANELA_DE_PARECIDOS, limite=LIMITE))
        if self._maior_nucleo > JANELA_DE_PARECIDOS:
            # The newest prices of a common product may all be of other kinds of it.
            for quantos in range(2, min(len(pesos), 4) + 1):
                exigidos = [formas for formas, _ in pesos[:quantos]]
                linhas, todas = self.recorte.quaisquer(self._nucleos, exigidos, limite=2 * BASTANTES)
                self._guardar(linhas)
                if todas:
                    break

    def _exigidos(
        self, conceitos: Sequence[Conceito], *, com_fracas: bool = False
    ) -> list[Alternativas] | None:
        """None if the bank has no way to satisfy one of the concepts."""
        todas = [c.formas + c.fracas if com_fracas else c.formas for c in conceitos]
        exigidos = [self._existentes(formas) for formas in todas if () not in formas]
        return exigidos if exigidos and all(exigidos) else None

    def _existentes(self, formas: Alternativas) -> Alternativas:
        return [forma for forma in formas if all(termo in self._frequencias for termo in forma)]

    def _guardar(self, linhas: Iterable[Linha]) -> None:
        self._lidas.update((linha.id, linha) for linha in linhas)

    def _avaliadas(self) -> Iterable[Avaliada]:
        return map(self._avaliar, self._lidas.values())

    def _avaliar(self, linha: Linha) -> Avaliada:
        """On demand, because the basket judges likeness in its own way."""
        chave = (linha.nucleo, linha.termos)
        if (parecer := self._pareceres.get(chave)) is None:
            parecer = self._pareceres[chave] = avaliar(self.consulta, *chave)
        return Avaliada(linha, parecer)
