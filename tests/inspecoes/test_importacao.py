"""Past inspections."""

import io
import json
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from govprecos.derivados.auditoria import auditar
from govprecos.planilhas.writer import write_xlsx
from inspecoes import cadastro, indicadores, respostas
from inspecoes.importacao.gravacao import importar_verificacoes
from inspecoes.importacao.leitura import ler_verificacoes
from inspecoes.models import HistoricoItem, Obra, Verificacao
from inspecoes.relatorios.planilha import abas
from tenants.errors import Refusal
from tests.support.spreadsheets import FORMS, text_file

COLUNAS = ["Unidade", "Serviço", "Item", "Situação", "Observação", "Reinspeção", "status_verificacao"]


def importar(canteiro, *linhas, colunas=COLUNAS):
    completas = [[*linha, *[""] * (len(colunas) - len(linha))] for linha in linhas]
    lidas = ler_verificacoes(text_file(colunas, completas), "v.csv")
    return importar_verificacoes(canteiro.fiscal, lidas, canteiro.obra)


def test_old_labels_are_accepted_and_the_status_is_recomputed_from_the_items(canteiro):
    resultado = importar(
        canteiro,
        ["Sala 01", "serviço 1", "Item 1", "OK", "", "", "concluida"],
        ["Sala 01", "serviço 1", "2", "Não Conforme", "Trinca", "", "concluida"],
        ["SALA 02", "Escola-01", "item 1", "NC", "Trinca", "retrabalho", "com_nc"],
        ["Sala 03", "Serviço 1", "", "conforme", "", "", "concluida"],
    )
    assert [canteiro.verificacao(0, u).status for u in range(3)] == [
        "verificado_com_pendencias",
        "em_andamento",
        "verificacao_finalizada",
    ]
    assert [aviso.split(":")[0] for aviso in resultado.avisos] == ["v.csv, linha 2", "v.csv, linha 4"]


def test_an_old_label_in_the_only_status_column_is_the_items_answer(canteiro):
    linhas = [["Sala 01", "Serviço 1", "1", "com_nc", "Trinca"], ["Sala 01", "Serviço 1", "2", "concluida"]]
    importar(canteiro, *linhas, colunas=COLUNAS[:5])
    assert [canteiro.item(n).status for n in range(2)] == ["nao_conforme", "conforme"]


def test_a_label_with_no_items_approves_nothing_and_loses_no_nc(canteiro):
    resultado = importar(
        canteiro, ["Sala 01", "Serviço 1", "", "concluida"], ["Sala 02", "Serviço 1", "", "com_nc"]
    )
    assert canteiro.verificacao(0, 0).status == "pendente"
    assert (canteiro.verificacao(0, 1).itens_nc, canteiro.verificacao(0, 1).total_itens) == (1, 4)
    assert "use “conforme”" in resultado.avisos[0]


@pytest.mark.parametrize("form", FORMS)
def test_rows_are_read_from_any_form_of_spreadsheet(form):
    linhas = [["Sala 1", "Muro", "Prumo", "Não conforme", "Torto", date(2025, 3, 14)]] * 2
    lidas = ler_verificacoes(FORMS[form]([*COLUNAS[:5], "Data"], linhas))
    assert [(linha.status, timezone.localdate(linha["data"])) for linha in lidas] == [
        ("nao_conforme", date(2025, 3, 14))
    ] * 2


def test_the_files_dates_and_inspector_are_kept_apart_from_who_imported_and_when(canteiro):
    colunas = [*COLUNAS[:6], "Data", "Fiscal", "Data da reinspeção", "Reinspeções"]
    linha = ["Sala 01", "Serviço 1", "Item 1", "NC", "Trinca", "retrabalho", "03/03/2025", "Fiscal anterior"]
    importar(canteiro, [*linha, "13/03/2025", "3"], colunas=colunas)
    item = canteiro.item(0)
    assert (item.ciclos_reinspecao, item.dias_aberta, item.reinspecionado_por) == (3, 10, "Fiscal anterior")
    assert item.idade == "após 10 dias"
    assert set(item.historico.values_list("origem", "responsavel", "ator_nome", "criado_em__date")) == {
        ("importacao", "Fiscal anterior", "Operador de teste", timezone.localdate())
    }


def test_importing_again_adds_only_what_is_new(canteiro):
    nc = ["Sala 01", "Serviço 1", "Item 1", "nao_conforme", "Trinca"]
    historia = [nc, [*nc, "reprovado_apos_retrabalho"], [*nc, "retrabalho"]]
    assert [importar(canteiro, *historia[:ate]).itens for ate in (2, 2, 3, 3, 2)] == [1, 0, 1, 0, 0]
    assert HistoricoItem.objects.count() == 3


@pytest.mark.parametrize(
    ("linha", "mensagem"),
    [
        (["Sala 02", "Telhado", "Item 1", "C"], "coluna B.*“Telhado” não está na biblioteca"),
        (["Sala 02", "Serviço 1", "Item 9", "C"], "coluna C.*não está na ficha"),
        (["Sala 02", "Serviço 1", "Item 1", "talvez"], "coluna D.*não é uma situação conhecida"),
        (["Sala 02", "Serviço 1", "Item 1", "NC"], "coluna E.*precisa da observação"),
        (["Sala 02", "Serviço 1", "Item 1", "C", "", "retrabalho"], "só uma não conformidade"),
        (["", "Serviço 1", "Item 1", "C"], "falta a unidade"),
        (["Sala 01", "Serviço 1", "Item 1", "C"], "já está gravado como “Não conforme”"),
        (["Sala nova", "Serviço 1", "Item 1", "NA"], "outra situação na linha 2"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_written(canteiro, linha, mensagem):
    canteiro.responder(0, "nao_conforme")
    with pytest.raises(Refusal, match=rf"v\.csv, linha 3.*{mensagem}"):
        importar(canteiro, ["Sala nova", "Serviço 1", "Item 1", "C"], linha)
    assert (Verificacao.objects.count(), canteiro.obra.unidades.count()) == (1, 3)


def test_the_exported_workbook_imports_into_another_obra_with_the_same_figures(canteiro, inside):
    item = canteiro.responder(0, "nao_conforme")
    canteiro.reinspecionar(item, "reprovado_apos_retrabalho")
    canteiro.reinspecionar(item, "aprovado_com_concessao", "=1+1")
    respostas.acrescentar_item(canteiro.fiscal, canteiro.celula(1, 1), "Trinca")
    canteiro.responder(3, "nao_conforme", 1, 1)
    canteiro.responder(0, "excecao", 0, 2)
    canteiro.lote(celulas=canteiro.todas()[:2] + canteiro.todas()[3:])
    copia = cadastro.criar_obra(inside.admin, "Cópia")
    resultado = importar_verificacoes(
        inside.admin, ler_verificacoes(write_xlsx(*abas(canteiro.obra, 100))), copia
    )
    assert (resultado.unidades_criadas, resultado.avisos) == (3, [])
    assert indicadores.da_obra(copia) == indicadores.da_obra(canteiro.obra)
    assert auditar().divergencias == 0


def test_the_command_simulates_and_creates_the_obra_that_the_file_names(canteiro, inside, tmp_path):
    arquivo = tmp_path / "v.csv"

    def run(*opcoes):
        saida = io.StringIO()
        opcoes = ("--json", "--usuario", inside.admin.email, *opcoes)
        call_command("importar_verificacoes", arquivo, *opcoes, stdout=saida, stderr=io.StringIO())
        return json.loads(saida.getvalue())

    arquivo.write_bytes(
        text_file(["Obra", *COLUNAS[:4]], [["Creche", "Berçário", "Serviço 1", "Item 1", "C"]])
    )
    assert (run("--simular")["obras_criadas"], Obra.objects.count()) == (1, 1)
    assert (run()["status"]["em_andamento"], Obra.objects.count()) == (1, 2)
    assert run("--obra", "escola")["obras_criadas"] == 0
    arquivo.write_bytes(text_file(COLUNAS[:4], [["Berçário", "Serviço 1", "Item 1", "C"]]))
    with pytest.raises(CommandError, match="falta a obra"):
        run()
