"""Proposes sources from the price bank for one item at a time. It writes nothing."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from math import log
from uuid import UUID

from govprecos.licitacoes.busca.achados import carregar_precos
from govprecos.licitacoes.busca.banco import Linha, Recorte, VocabularioDoBanco
from govprecos.licitacoes.busca.consulta import Consulta, interpretar
from govprecos.licitacoes.busca.filtros import Filtros, Vizinhanca
from govprecos.licitacoes.busca.pesquisa import inicio_dos_recentes
from govprecos.licitacoes.busca.recuperacao import Recuperacao
from govprecos.licitacoes.busca.relevancia import e_o_proprio_produto
from govprecos.licitacoes.busca.sinonimos_do_orgao import sinonimos_de
from govprecos.licitacoes.busca.termos import analisar
from govprecos.licitacoes.models import ItemLicitacao
from govprecos.licitacoes.unidades import Conversao, Unidade, comparar, ler_unidade
from govprecos.projetos.calculo import Preco, arredondar
from govprecos.projetos.calculo.arredondamento import MAX_CASAS
from govprecos.projetos.cesta import escolha
from govprecos.projetos.cesta.confianca import Confianca, Motivo, avaliar, discordancia
from govprecos.projetos.cesta.escolha import MAX_FONTES, MIN_FONTES, NOTA_MINIMA, Candidato
from govprecos.projetos.cesta.semelhanca import TERMOS_LIDOS, TITULO, Comparador, Semelhanca, perfil
from govprecos.projetos.origens import empresa, origem_da_compra
from tenants.formatting import count
from tenants.models import Tenant

# Unit, buyer and supplier are not in the search's index, so only the most promising rows are read whole.
LIDAS_POR_VEZ = 40
MAX_LIDAS = 200
# No term counts as rarer than one in this many prices, or misspellings would dominate.
MAIOR_RARIDADE = 20_000
POR_OUTRO_ASSUNTO = 0.8


@dataclass(frozen=True)
class Pedido:
    texto: str
    quantidade: Decimal
    unidade: str = ""
    minimo: int = MIN_FONTES
    maximo: int = MAX_FONTES
    desde: date | None = None
    # What a project's item already has.
    precos_tomados: Collection[UUID | None] = ()
    compras_tomadas: Collection[str] = ()
    valores_que_ficam: tuple[Fraction, ...] = ()

    @cached_property
    def termos(self) -> tuple[str, ...]:
        return analisar(self.texto).termos

    @cached_property
    def unidade_lida(self) -> Unidade:
        return ler_unidade(self.unidade, self.texto)


@dataclass(frozen=True)
class FonteProposta:
    item: ItemLicitacao
    conversao: Conversao

    @cached_property
    def preco(self) -> Preco:
        assert self.item.valor_unitario is not None
        return Preco(self.item.valor_unitario, self.conversao.fator or Decimal(1), chave=self)

    @property
    def valor(self) -> Decimal:
        """In the item's unit, for showing."""
        return arredondar(self.preco.ajustado, MAX_CASAS)

    @property
    def antiga(self) -> bool:
        return self.item.data_preco is not None and self.item.data_preco < inicio_dos_recentes()


@dataclass(frozen=True)
class Proposta:
    """Without sources, its one reason says why."""

    confianca: Confianca
    motivos: list[Motivo]
    fontes: list[FonteProposta] = field(default_factory=list)


class Cotador:
    """The órgão brings its place, its synonyms and, if it is a demonstration, the invented prices."""

    def __init__(self, orgao: Tenant | None) -> None:
        self.orgao = orgao
        self.sinonimos = sinonimos_de(orgao)
        self.vocabulario = VocabularioDoBanco()
        self.vizinhanca = Vizinhanca(orgao.uf, orgao.municipio) if orgao else Vizinhanca("", "")
        self.recentes_desde = inicio_dos_recentes()

    def propor(self, pedido: Pedido) -> Proposta:
        parecidas = self._parecidas(pedido)
        comparaveis = self._comparaveis(pedido, parecidas)
        escolhidos = escolha.escolher(comparaveis, pedido.unidade_lida, pedido.minimo, pedido.maximo)
        if not escolhidos:
            motivo = _por_que_nada(pedido, len(parecidas), len({c.compra for c in comparaveis}))
            return Proposta(Confianca.BAIXA, [Motivo(motivo, Confianca.BAIXA)])
        fontes = [FonteProposta(escolhido.chave, escolhido.conversao) for escolhido in escolhidos]
        valores = [*pedido.valores_que_ficam, *(fonte.preco.ajustado for fonte in fontes)]
        if discordam := discordancia(escolhidos, valores, perfil(pedido.termos)):
            return Proposta(Confianca.BAIXA, [discordam])
        return Proposta(*avaliar(escolhidos, valores, perfil(pedido.termos), pedido.unidade_lida), fontes)

    def _parecidas(self, pedido: Pedido) -> list[tuple[Linha, Semelhanca]]:
        """The prices whose description is like the item's, the most promising first."""
        vocabulario = self.vocabulario
        consulta = interpretar(pedido.texto, [], vocabulario, self.sinonimos, ousar=False)
        if not consulta.nucleos:
            return []
        demo, uf = (self.orgao.demonstracao, self.orgao.uf) if self.orgao else (False, "")
        recorte = Recorte(Filtros(desde=pedido.desde, so_homologados=True), (), demo=demo)
        achadas = Recuperacao(consulta, recorte, vocabulario, uf).para_a_cesta()
        comparador = _comparador(pedido, consulta, vocabulario, {linha.termos for linha in achadas})
        semelhanca = cache(lambda termos: comparador.comparar(tuple(termos.split())))
        parecidas = []
        for linha in achadas:
            if linha.id not in pedido.precos_tomados and (medida := semelhanca(linha.termos)):
                if medida.nota >= NOTA_MINIMA and not e_o_proprio_produto(
                    consulta, linha.nucleo, linha.termos
                ):
                    medida = medida._replace(nota=medida.nota * POR_OUTRO_ASSUNTO)
                if medida.nota >= NOTA_MINIMA:
                    parecidas.append((linha, medida))
        return sorted(parecidas, key=lambda par: self._ordem(pedido, *par))

    def _ordem(self, pedido: Pedido, linha: Linha, semelhanca: Semelhanca) -> tuple[float, int, UUID]:
        escala = escolha.escala_entre(linha.quantidade, pedido.quantidade)
        recente, distancia = linha.data >= self.recentes_desde, self.vizinhanca.distancia(linha.etiquetas)
        return (
            -escolha.preferencia(semelhanca.nota, escala, recente, distancia),
            -linha.data.toordinal(),
            linha.id,
        )

    def _comparaveis(self, pedido: Pedido, parecidas: list[tuple[Linha, Semelhanca]]) -> list[Candidato]:
        """Reads on while too few of the rows so far have a unit that will do."""
        candidatos: list[Candidato] = []
        servem: list[Candidato] = []
        for inicio in range(0, min(len(parecidas), MAX_LIDAS), LIDAS_POR_VEZ):
            vez = parecidas[inicio : inicio + LIDAS_POR_VEZ]
            itens = carregar_precos(linha.id for linha, _ in vez)
            lidos = (self._candidato(pedido, itens[li.id], li, s) for li, s in vez if li.id in itens)
            candidatos += [lido for lido in lidos if lido.compra not in pedido.compras_tomadas]
            servem = escolha.comparaveis(candidatos, pedido.unidade_lida)
            if escolha.bastam(servem, pedido.unidade_lida, pedido.maximo):
                break
        return servem

    def _candidato(
        self, pedido: Pedido, item: ItemLicitacao, linha: Linha, semelhanca: Semelhanca
    ) -> Candidato:
        unidade = ler_unidade(item.unidade_medida, item.descricao)
        conversao = comparar(unidade, pedido.unidade_lida)
        comprada = linha.quantidade and linha.quantidade * (conversao.fator or 1)
        compra = item.licitacao
        comprador = empresa(compra.cnpj_orgao or "", compra.orgao)
        fornecedor = empresa(item.fornecedor_cnpj or "", item.fornecedor_nome or "")
        return Candidato(
            chave=item,
            semelhanca=semelhanca,
            atributos=frozenset(perfil(tuple(linha.termos.split()[:TITULO])).atributos.items()),
            unidade=unidade,
            conversao=conversao,
            escala=escolha.escala_entre(comprada, pedido.quantidade),
            recente=linha.data >= self.recentes_desde,
            distancia=self.vizinhanca.distancia(linha.etiquetas),
            compra=origem_da_compra(compra),
            comprador=comprador and f"orgao:{comprador}",
            fornecedor=fornecedor and f"fornecedor:{fornecedor}",
        )


def _comparador(
    pedido: Pedido, consulta: Consulta, vocabulario: VocabularioDoBanco, descricoes: Collection[str]
) -> Comparador:
    termos = {termo for descricao in descricoes for termo in descricao.split()[:TERMOS_LIDOS]}
    termos.update(termo for conceito in consulta.conceitos for forma in conceito.formas for termo in forma)
    vezes = vocabulario.frequencias(termos)
    # The commonest term in sight stands in for the size of the bank, which would take a scan to count.
    total = 10 * max(vezes.values(), default=1)
    raridade = {termo: log(min(total / (1 + vezes.get(termo, 0)), MAIOR_RARIDADE)) for termo in termos}
    return Comparador(consulta.conceitos, pedido.termos, raridade.__getitem__)


def _por_que_nada(pedido: Pedido, parecidos: int, compras: int) -> str:
    periodo = " dentro da validade" if pedido.desde else ""
    if compras:
        return (
            f"O banco só tem preço comparável{periodo} em {count(compras, 'compra', 'compras')}, e o item "
            f"precisa de {pedido.minimo}. Veja-os na busca e complete com outras fontes."
        )
    if parecidos:
        return f"Os preços parecidos{periodo} são de outra unidade ou embalagem, ou de compras já usadas."
    return f"O banco não tem preço homologado comparável{periodo}. Tente outro nome ou consulte fornecedores."
