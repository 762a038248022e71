"""What an auditor would raise about the requests to suppliers."""

from collections.abc import Iterator

from govprecos.projetos.cotacoes.aproveitamento import aproveitados
from govprecos.projetos.cotacoes.models import PedidoCotacao
from govprecos.projetos.models import Projeto
from govprecos.projetos.revisao.achado import Achado
from govprecos.projetos.revisao.do_projeto import MINIMO_DE_FORNECEDORES
from tenants.formatting import count, day


def findings(projeto: Projeto) -> list[Achado]:
    pedidos = projeto.pedidos_de_cotacao.exclude(status=PedidoCotacao.Status.CANCELADO)
    usados = {protocolo for protocolo, _ in aproveitados(projeto)}
    return [
        Achado(
            "supplier_quotes",
            "aviso",
            titulo,
            f"{pedido}: {texto}",
            pedido.get_absolute_url(),
            "Abrir o pedido",
            artigo,
        )
        for pedido in pedidos.prefetch_related("convites__propostas")
        for titulo, texto, artigo in _do_pedido(pedido, usados)
    ]


def _do_pedido(pedido: PedidoCotacao, usados: set[str]) -> Iterator[tuple[str, str, str]]:
    consultados = [convite for convite in pedido.convites.all() if convite.solicitado_em]
    if len(consultados) < MINIMO_DE_FORNECEDORES:
        texto = f"foi enviado a {count(len(consultados), 'fornecedor', 'fornecedores')}, e o mínimo é três."
        yield "Poucos fornecedores consultados", texto, "IN 65/2021, art. 5º, IV"
    if pedido.no_prazo and any(convite.situacao == "sem_resposta" for convite in consultados):
        texto = f"o prazo vai até {day(pedido.prazo)} e há quem não respondeu. Finalizar encerra o pedido."
        yield "Prazo de cotação em curso", texto, "IN 65/2021, art. 5º, § 2º, I"
    for convite in consultados:
        if convite.proposta and convite.proposta.protocolo not in usados:
            texto = f"nenhum preço da última proposta de {convite.nome} entrou na série."
            yield "Proposta não aproveitada", texto, "IN 65/2021, art. 6º, § 3º"
