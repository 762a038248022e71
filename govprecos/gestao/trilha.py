"""The audit trail in the users' words."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models import QuerySet
from django.db.models.functions import Cast

from govprecos.documentos import especies
from govprecos.gestao.tabelas import Registro, modelos, nome_da_tabela, nome_na_linha, registros
from tenants import formatting
from tenants.models import Auditoria

# Columns that no form shows, whose names are the code's and not the screens'.
_CAMPOS = {
    "projeto_id": "pesquisa",
    "convite_id": "consulta a fornecedor",
    "objeto_id": "registro a que se refere",
}
FINALIDADES = {
    "primeiro_acesso": "Cadastrar o primeiro órgão",
    "definir_senha": "Escolher a senha",
    "cotacao": "Responder a um pedido de cotação",
    "notificacao": "Responder a uma notificação",
}


@dataclass(frozen=True)
class Mudanca:
    campo: str
    antes: str
    depois: str


@dataclass(frozen=True)
class Ato:
    quando: datetime
    quem: str
    operacao: str
    alteracao: bool
    tipo: str
    registro_id: str
    registro: Registro
    mudancas: list[Mudanca]


def com_texto(rows: QuerySet[Auditoria]) -> QuerySet[Any]:
    """The changes as text, which can be searched and whose numbers never pass through a float."""
    as_text = {f"texto_{side}": Cast(side, models.TextField()) for side in ("antes", "depois")}
    return rows.defer("antes", "depois").annotate(**as_text).order_by("-id")


def atos(rows: Sequence[Any]) -> list[Ato]:
    """`rows` come from `com_texto`. One query for each table that they name or refer to."""
    sides = [(_load(row.texto_antes), _load(row.texto_depois)) for row in rows]
    wanted: dict[str, set[str]] = defaultdict(set)
    for row, (antes, depois) in zip(rows, sides, strict=True):
        wanted[row.tabela].add(row.registro_id)
        for column, value in (*antes.items(), *depois.items()):
            if value is not None and (target := _target(_fields(row.tabela).get(column))):
                wanted[target].add(value)
    named = {tabela: registros(tabela, ids) for tabela, ids in wanted.items()}
    return [_ato(row, antes, depois, named) for row, (antes, depois) in zip(rows, sides, strict=True)]


def _ato(
    row: Any, antes: dict[str, Any], depois: dict[str, Any], named: dict[str, dict[str, Registro]]
) -> Ato:
    fields = _fields(row.tabela)
    mudancas = []
    for column in sorted({*antes, *depois}):
        field = fields.get(column)
        old, new = (_show(field, side.get(column), named) for side in (antes, depois))
        if old != new:
            campo = _CAMPOS.get(column) or (str(field.verbose_name) if field else column)
            mudancas.append(Mudanca(campo, old, new))
    quem = row.ator_nome or "Sistema"
    return Ato(
        quando=row.criado_em,
        quem=f"{quem} (plataforma)" if row.pela_plataforma and row.ator_nome else quem,
        operacao=row.get_operacao_display(),
        alteracao=row.operacao == "UPDATE",
        tipo=nome_da_tabela(row.tabela),
        registro_id=row.registro_id,
        registro=named[row.tabela].get(row.registro_id) or Registro(nome_na_linha(depois or antes)),
        mudancas=mudancas,
    )


def _load(text: str | None) -> dict[str, Any]:
    return dict(json.loads(text or "{}", parse_float=Decimal))


def _fields(tabela: str) -> dict[str | None, Any]:
    return {f.column: f for f in modelos()[tabela]._meta.concrete_fields} if tabela in modelos() else {}


def _target(field: Any) -> str | None:
    return field.related_model._meta.db_table if field and field.is_relation else None


def _labels(field: Any) -> dict[Any, Any]:
    if field.column == "especie":
        return {nome: especie.titulo for nome, especie in especies.registered().items()}
    return FINALIDADES if field.column == "finalidade" else dict(field.flatchoices)


def _show(field: Any, value: Any, named: dict[str, dict[str, Registro]]) -> str:
    if value in (None, "", [], {}):
        return ""
    if target := _target(field):
        return named[target].get(str(value), Registro("")).nome or str(value)
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False, default=str)
    if field and (labels := _labels(field)):
        return str(labels.get(value, value))
    if isinstance(field, models.DateTimeField):
        return formatting.moment(datetime.fromisoformat(value))
    if isinstance(field, models.DateField):
        return formatting.day(date.fromisoformat(value))
    if isinstance(value, bool):
        return "sim" if value else "não"
    return formatting.number(value, max_places=12) if isinstance(value, Decimal) else str(value)
