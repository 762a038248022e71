from datetime import timedelta
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from openpyxl import load_workbook

from govprecos.documentos.emissao import emitir
from govprecos.gestao import trilha
from govprecos.projetos.cadastro import editar_projeto
from govprecos.projetos.cotacoes.envio import FINALIDADE as COTACAO
from inspecoes.notificacoes.envio import FINALIDADE as NOTIFICACAO
from tenants import people
from tenants.context import platform_access
from tenants.models import Auditoria
from tenants.setup import FIRST_RUN
from tests.support.cast import client_for
from tests.support.cotacoes import link_of, make_pedido
from tests.support.inspecoes import make_canteiro
from tests.support.projetos import make_projeto


def test_a_project_idle_past_its_threshold_is_listed_for_its_orgao_alone(cast):
    idle = make_projeto(cast.operador, nome="Merenda", criado_em=timezone.now() - timedelta(days=40))
    make_pedido(cast.operador, make_projeto(cast.operador, [1, 2, 3], nome="Recente"))
    page = client_for(cast.auditor).get("/gestao/").text
    assert all(
        text in page for text in (idle.get_absolute_url(), "Rascunho há 40 dias", "Rascunho → Em andamento")
    )
    assert "Recente" not in page
    assert "Merenda" not in client_for(cast.outsider).get("/gestao/").text


def test_the_trail_is_searched_and_told_in_the_users_words(cast):
    make_projeto(cast.operador, ["1234.5678"])
    people.change_access(cast.admin, cast.operador, perfil="auditor", ativo=True)
    client = client_for(cast.auditor)
    ato, criacao = client.get("/gestao/trilha/", {"q": cast.admin.nome, "tabela": "usuarios"}).context["atos"]
    assert (criacao.operacao, criacao.registro.nome) == ("Criou", cast.admin.nome)
    assert (ato.operacao, ato.registro.nome) == ("Alterou", cast.operador.nome)
    assert [(m.campo, m.antes, m.depois) for m in ato.mudancas] == [("perfil", "Operador", "Auditor")]
    assert "1.234,5678" in client.get("/gestao/trilha/", {"tabela": "item_fontes"}).text
    assert client.get("/gestao/trilha/", {"ate": "2020-01-01"}).context["atos"] == []
    assert client_for(cast.outsider).get("/gestao/trilha/", {"q": "Caneta"}).context["atos"] == []


def test_the_trail_shows_no_name_that_only_the_code_uses(inside):
    projeto = make_projeto(inside.operador, [1, 2, 3])
    link_of(inside.operador, make_pedido(inside.operador, projeto).convites.first())
    emitir(inside.operador, "resumo_obra", make_canteiro(inside).obra.pk)
    atos = trilha.atos(list(trilha.com_texto(Auditoria.objects.all())))
    mudancas = {(m.campo, m.depois) for ato in atos for m in ato.mudancas}
    assert mudancas >= {
        ("pesquisa", projeto.nome),
        ("espécie", "Resumo executivo da obra"),
        ("finalidade", "Responder a um pedido de cotação"),
    }
    assert not [campo for campo, _ in mudancas if "_" in campo or campo.endswith(" id")]
    assert set(trilha.FINALIDADES) == {FIRST_RUN, people.SET_PASSWORD, COTACAO, NOTIFICACAO}


def test_the_exported_trail_keeps_text_as_text(cast):
    editar_projeto(cast.operador, make_projeto(cast.operador), None, nome="=1+1")
    content = client_for(cast.auditor).get("/gestao/trilha/planilha/", {"q": "=1+1"}).content
    _, row = load_workbook(BytesIO(content)).active.iter_rows()
    assert [(cell.value, cell.data_type) for cell in row[6:8]] == [
        ("Material de escritório", "s"),
        ("=1+1", "s"),
    ]


def test_the_trails_queries_do_not_grow_with_its_rows(cast):
    client, counts = client_for(cast.auditor), []
    for prices in ([1], range(1, 20)):
        make_projeto(cast.operador, prices)
        with CaptureQueriesContext(connection) as queries:
            client.get("/gestao/trilha/", {"tabela": "item_fontes"})
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.ignore_template_errors
def test_a_super_admin_reads_the_trail_in_the_same_words(cast):
    editar_projeto(cast.operador, make_projeto(cast.operador), None, numero_processo="<b>7</b>")
    with platform_access():
        linha = Auditoria.objects.filter(tabela="projetos").latest("id")
    page = client_for(cast.super_admin).get(f"/admin/tenants/auditoria/{linha.pk}/change/").text
    assert "(vazio) → &lt;b&gt;7&lt;/b&gt;" in page
    assert "numero_processo" not in page
