"""Loads the prices that a search found, with just the columns that results and proposals show."""

from collections.abc import Collection, Iterable
from typing import Any
from uuid import UUID

from django.db import models, router

from govprecos.licitacoes.busca.banco import ler
from govprecos.licitacoes.models import ItemLicitacao, Licitacao
from govprecos.licitacoes.unidades import Unidade, ler_unidade


def _em_ordem(modelo: type[models.Model], nomes: str) -> Collection[str]:
    """`from_db` takes the values in the model's own order, and looks up every field among the names."""
    return dict.fromkeys(c.attname for c in modelo._meta.concrete_fields if c.attname in nomes.split())


_DO_ITEM = _em_ordem(
    ItemLicitacao,
    """id licitacao_id base numero_item descricao unidade_medida valor_unitario data_preco estimado quantidade
    fornecedor_cnpj fornecedor_nome marca motivo_retirada duplicata_de_id""",
)
_DA_COMPRA = _em_ordem(
    Licitacao,
    """id base identificador_origem numero_controle_pncp chave_siasg cnpj_orgao razao_social_orgao ano_compra
    sequencial_compra modalidade_nome nome_unidade uf_sigla municipio_nome""",
)
# For a page of rows, building and planning a join take longer than running it. OFFSET 0 leaves no choice.
_SQL = f"""
    SELECT i.*, c.*
    FROM string_to_table(%s, ' ') AS pedido (id),
    LATERAL (SELECT {", ".join(_DO_ITEM)} FROM itens_licitacao WHERE id = pedido.id::uuid OFFSET 0) AS i,
    LATERAL (SELECT {", ".join(_DA_COMPRA)} FROM licitacoes WHERE id = i.licitacao_id OFFSET 0) AS c
    WHERE i.motivo_retirada IS NULL
"""
_SO_OS_TEXTOS = """
    SELECT i.* FROM string_to_table(%s, ' ') AS pedido (id),
    LATERAL (SELECT id, unidade_medida, descricao FROM itens_licitacao WHERE id = pedido.id::uuid OFFSET 0) i
"""


def carregar_precos(ids: Iterable[UUID]) -> dict[UUID, ItemLicitacao]:
    """Those still on offer, each with its `licitacao`."""
    alias, itens = router.db_for_read(ItemLicitacao), {}
    for linha in _por_id(_SQL, ids):
        item = ItemLicitacao.from_db(alias, _DO_ITEM, linha[: len(_DO_ITEM)])
        item.licitacao = Licitacao.from_db(alias, _DA_COMPRA, linha[len(_DO_ITEM) :])
        itens[item.id] = item
    return itens


def carregar_unidades(ids: Iterable[UUID]) -> dict[UUID, Unidade]:
    return {id_: ler_unidade(unidade, descricao) for id_, unidade, descricao in _por_id(_SO_OS_TEXTOS, ids)}


def _por_id(sql: str, ids: Iterable[UUID]) -> list[tuple[Any, ...]]:
    return ler(sql, [" ".join(id_.hex for id_ in ids)])
