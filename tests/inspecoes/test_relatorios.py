import io

import openpyxl
import pytest

from govprecos.documentos.emissao import emitir
from govprecos.documentos.models import Relatorio
from inspecoes import cadastro, respostas, sequencia
from inspecoes.biblioteca.fichas import editar_servico
from inspecoes.relatorios.planilha import abas
from inspecoes.views.comum import url
from tenants.errors import Refusal
from tests.support.cast import client_for
from tests.support.inspecoes import make_ficha
from tests.support.jobs import run_jobs
from tests.support.pdf import pdf_qr_codes, pdf_text


@pytest.fixture
def vistoriado(canteiro):
    """In the first service: a reworked NC and a correction in room 1, an open NC in room 2."""
    canteiro.reinspecionar(canteiro.responder(0, "nao_conforme", nota="Trinca <b>larga</b>"), "retrabalho")
    item = canteiro.responder(1, "conforme")
    respostas.corrigir(canteiro.fiscal, canteiro.celula(), item.chave, "excecao", "Toque errado")
    canteiro.responder(2, "conforme")
    canteiro.responder(1, "nao_conforme", 0, 1, nota="=SOMA(A1)")
    return canteiro


def pedir(canteiro, rota, **campos):
    client_for(canteiro.fiscal).post(url(rota, canteiro.obra), campos)
    assert run_jobs() == 1
    return Relatorio.objects.get()


def test_a_groups_fvs_has_each_revision_in_its_own_wording_and_a_qr_code(vistoriado):
    editar_servico(vistoriado.fiscal, vistoriado.servicos[0], make_ficha("Serviço revisto", 13))
    vistoriado.responder(12, "conforme", 0, 2)
    relatorio = pedir(vistoriado, "fvs", agrupamento=vistoriado.unidades[0].agrupamento_id)
    texto = pdf_text(relatorio.read())
    for trecho in (
        "Unidade · Serviço 1 1 2 3",
        "Sala 01 RA NA C Verificação finalizada",
        "Sala 02 – NC – Verificado com pendências",
        "Trinca <b>larga</b>",
        "Motivo: Toque errado",
        "Serviço revisto revisão 2",
        "Sala 03 C Em andamento",
        "Serviços ainda não verificados Serviço 2",
    ):
        assert trecho in texto
    assert pdf_qr_codes(relatorio.read()) == [relatorio.url_acesso]


@pytest.mark.parametrize("parte", ["unidade", "agrupamento"])
def test_the_fvs_gives_the_reason_for_going_ahead_out_of_order(canteiro, parte):
    fiscal, (primeiro, segundo), unidade = canteiro.fiscal, canteiro.servicos, canteiro.unidades[0]
    sequencia.definir_requisitos(fiscal, canteiro.obra, segundo, [primeiro])
    sequencia.avancar(fiscal, canteiro.celula(1, 0), "Trecho independente")
    alvo = {parte: str(unidade.pk if parte == "unidade" else unidade.agrupamento_id)}
    texto = pdf_text(emitir(fiscal, "fvs", canteiro.obra.pk, parametros=alvo).read())
    assert f"Sala 01 Serviço 1 Trecho independente {fiscal.nome}" in texto


def test_the_nc_report_holds_the_chosen_ncs_alone(vistoriado):
    texto = pdf_text(pedir(vistoriado, "relatorio_de_ncs", recorte="abertas").read())
    assert "=SOMA(A1)" in texto
    assert "Trinca" not in texto


def test_the_executive_summary_has_the_dashboards_figures(vistoriado):
    texto = pdf_text(emitir(vistoriado.fiscal, "resumo_obra", vistoriado.obra.pk).read())
    assert "Serviço 1 33,3% 1/3 33,3% 33,3% 1" in texto
    assert "1 de 6 verificações" in texto
    assert "Mais de 30 dias NCs abertas 1 0 0 0" in texto


def test_an_empty_obra_has_a_summary_and_a_workbook(inside):
    obra = cadastro.criar_obra(inside.admin, "Vazia")
    assert "Retrabalho (IRS) —" in pdf_text(emitir(inside.admin, "resumo_obra", obra.pk).read())
    assert emitir(inside.admin, "dados_obra", obra.pk, "xlsx").read().startswith(b"PK")


def test_an_auditor_downloads_the_data_with_formulas_for_indices_and_text_as_text(vistoriado, inside):
    conteudo = client_for(inside.auditor).get(url("planilha", vistoriado.obra)).content
    livro = openpyxl.load_workbook(io.BytesIO(conteudo))
    assert [celula.value for celula in livro["Indicadores"][5]][5:10] == [
        3, 1, '=IF(F5=0,"—",G5/F5)', 1, '=IF(F5=0,"—",I5/F5)'
    ]  # fmt: skip
    notas = [celula for linha in livro["Itens"] for celula in linha if celula.value == "=SOMA(A1)"]
    assert [celula.data_type for celula in notas] == ["s"]
    assert [livro[aba].max_row - 1 for aba in ("Verificações", "Itens", "Histórico")] == [2, 6, 6]


def test_a_workbook_past_its_limit_says_how_to_get_less(vistoriado):
    with pytest.raises(Refusal, match=r"São 6 itens.*Escolha um agrupamento"):
        abas(vistoriado.obra, 5)


def test_an_nc_of_today_is_not_said_to_be_zero_days_old(vistoriado):
    relatorio = pdf_text(pedir(vistoriado, "relatorio_de_ncs", recorte="todas").read())
    lista = client_for(vistoriado.fiscal).get(url("ncs", vistoriado.obra), {"recorte": "todas"}).text
    for texto in (relatorio, lista):
        assert "hoje" in texto
        assert "no mesmo dia" in texto
        assert " 0 dias" not in texto
