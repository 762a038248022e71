import re
from datetime import date, timedelta
from io import BytesIO
from types import SimpleNamespace

import openpyxl
import pytest
from django.utils import timezone

from govprecos.documentos.emissao import emitir
from govprecos.documentos.models import Relatorio
from govprecos.projetos.fontes import ignorar_fontes
from govprecos.projetos.models import ItemFonte
from govprecos.projetos.relatorios import retrato
from govprecos.projetos.relatorios.dados import Consulta
from govprecos.projetos.relatorios.quadros import numeros
from govprecos.projetos.validade import somar_meses
from govprecos.projetos.versoes import criar_nova_versao
from tenants.errors import Refusal
from tests.support.cast import client_for
from tests.support.documentos import make_anexo
from tests.support.jobs import run_jobs
from tests.support.office import word_text
from tests.support.pdf import pdf_bookmarks, pdf_links, pdf_qr_codes, pdf_text
from tests.support.projetos import finalizado, make_projeto
from tests.support.relatorios import make_em_massa, make_pesquisa
from tests.support.sql import sql

HOSTILE = '=1+1 <script>alert("x")</script> & '


def said(ator, projeto):
    """The report's words. Word has the same as the PDF and is much quicker to make."""
    return word_text(emitir(ator, "relatorio_de_precos", projeto.pk, "word").read())


def test_finalising_issues_the_report_with_its_eight_parts_and_every_figure(inside):
    projeto = finalizado(inside.operador, make_pesquisa(inside.operador))
    run_jobs()
    relatorio = Relatorio.objects.get(objeto_id=projeto.pk, tipo="pdf", rascunho=False)
    assert (
        Relatorio.objects.get(objeto_id=projeto.pk, tipo="xlsx", rascunho=False).especie == "mapa_de_precos"
    )
    content = relatorio.read()
    parts = [title.partition(".")[0] for level, title, _ in pdf_bookmarks(content) if level == 0]
    assert parts == ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "Conclusão"]
    assert set(pdf_qr_codes(content, 0)) == set(pdf_qr_codes(content, -1)) == {relatorio.url_acesso}
    assert set(ItemFonte.objects.exclude(link="").values_list("link", flat=True)) < set(pdf_links(content))
    edital = somar_meses(timezone.localdate() - timedelta(days=10), 6)
    text = pdf_text(content)
    for expected in (
        "R$ 4.372,50 (quatro mil, trezentos e setenta e dois reais e cinquenta centavos)",
        "Subtotal: Lote 1 R$ 3.022,50",
        f"edital divulgado até {edital:%d/%m/%Y}",
        "R$ 26,90 estimado",
        "R$ 17,00 pacote ÷ 0,5 R$ 34,00",
        "R$ 1,90 UN × 1,100000 IPCA de",
        "R$ 259,00 Desconsiderado. É o preço de uma caixa com dez resmas.",
        "mediana(R$ 2,09; R$ 2,20; R$ 2,31) × (1 − 5%) = R$ 2,09",
        "média(R$ 34,00; R$ 35,00; R$ 37,00; R$ 38,00) = R$ 36,00",
        "Operador de teste Responsável pela pesquisa",
        "Rua do Comércio, 1",
        *(fonte.anexo.hash_arquivo for fonte in ItemFonte.objects.exclude(anexo=None)),
    ):
        assert expected in text
    assert "RASCUNHO" not in text


def test_a_draft_is_marked_and_an_item_without_prices_is_never_worth_zero(inside):
    projeto = make_projeto(inside.admin, [], [5])
    ignorar_fontes(inside.admin, projeto, {ItemFonte.objects.get(): "Não é o mesmo produto."})
    texts = [pdf_text(emitir(inside.admin, "mapa_de_precos", projeto.pk).read()), said(inside.admin, projeto)]
    assert "RASCUNHO" in texts[0]
    assert [("sem preço" in text, "R$ 0,00" in text) for text in texts] == [(True, False)] * 2
    book = openpyxl.load_workbook(BytesIO(emitir(inside.admin, "mapa_de_precos", projeto.pk, "xlsx").read()))
    assert book["Mapa"]["A1"].value.startswith("RASCUNHO")


def test_the_formula_printed_is_the_one_that_ran_when_the_cap_bites(inside):
    text = said(inside.admin, make_projeto(inside.admin, [10, 11, 18], metodo="media"))
    assert "menor(média(R$ 10,00; R$ 11,00; R$ 18,00); mediana de R$ 11,00) = R$ 11,00" in text
    assert "Esse limite reduziu o valor de: item 1." in text
    assert "a norma não fixa data-limite" in text


def test_an_outlier_that_was_kept_an_old_price_and_an_invented_one_are_all_marked(inside):
    old = {"valor_unitario": 11, "data_licitacao": timezone.now() - timedelta(days=500)}
    fontes = [{"valor_unitario": 10, "base": "demo"}, old, {"valor_unitario": 90}]
    text = said(inside.admin, make_em_massa(inside.admin, [({"quantidade": 1}, fontes)]))
    for expected in ("R$ 90,00 Mantido", "fora do prazo", "R$ 10,00 demonstração", "Há preços inventados"):
        assert expected in text


def test_an_exception_is_printed_with_its_approval_and_a_line_for_who_approved(inside):
    projeto = make_projeto(inside.operador, [1, 2, 3], [4])
    finalizado(
        inside.admin, projeto, justificativa="Só há um fabricante.", autoridade="Secretaria de Governo"
    )
    text = said(inside.admin, projeto)
    assert "Menos de 3 preços: item 2 (art. 6º, § 5º). Só há um fabricante." in text
    assert "Secretaria de Governo Autoridade competente" in text


def test_suppliers_who_were_asked_and_did_not_answer_are_listed(inside, monkeypatch):
    def asked(name, situacao, **fields):
        return Consulta(
            name,
            "11444777000161",
            "Venceu itens parecidos.",
            timezone.now(),
            date(2030, 1, 2),
            situacao,
            **fields,
        )

    oficio = make_anexo("oficio.pdf")
    consultas = [
        asked("Alfa", "respondeu"),
        asked("Beta", "sem_resposta", anexos=(oficio.pk,)),
        asked("Gama", "recusou"),
    ]
    monkeypatch.setattr(retrato, "from_each_app", lambda *hook: [lambda projeto: consultas])
    text = said(inside.admin, make_projeto(inside.admin, [1, 2, 3]))
    assert re.search(
        r"Beta 11\.444\.777/0001-61 \S+ por e-mail, com prazo até 02/01/2030 Não respondeu", text
    )
    assert text.count("Venceu itens parecidos.") == 1
    assert "§ 2º, IV): Beta; Gama." in text
    assert f"oficio.pdf {oficio.hash_arquivo}" in text
    assert "Não se aplica" not in text


def test_formulas_and_markup_in_text_stay_text_in_every_document_and_page(inside):
    sql("UPDATE tenants SET nome = %s", [HOSTILE])
    projeto = make_pesquisa(inside.admin, HOSTILE)
    pdf, mapa = (
        emitir(inside.admin, especie, projeto.pk) for especie in ("relatorio_de_precos", "mapa_de_precos")
    )
    for text in (pdf_text(pdf.read()), said(inside.admin, projeto)):
        for typed in (
            "Material",
            "Aquisição",
            "Papel A4",
            "Resma",
            "Papel sulfite",
            "É o preço",
            "Os preços",
        ):
            assert HOSTILE + typed in text
    assert f"{HOSTILE}Papel A4" in pdf_text(mapa.read())
    book = openpyxl.load_workbook(BytesIO(emitir(inside.admin, "mapa_de_precos", projeto.pk, "xlsx").read()))
    cells = [cell for sheet in book for row in sheet for cell in row if "1+1 <" in str(cell.value)]
    assert len(cells) >= 6
    assert {cell.data_type for cell in cells} == {"s"}
    for url in (pdf.url_acesso, f"/projetos/{projeto.pk}/documentos/"):
        page = client_for(inside.admin).get(url).text
        assert "&lt;script&gt;alert" in page
        assert "<script>alert" not in page


def test_a_confidential_budget_shows_no_value_on_the_public_page(inside, client):
    projeto = make_pesquisa(inside.admin, nome="Compra de até 5 mil reais", sigiloso=True)
    relatorio = emitir(inside.admin, "relatorio_de_precos", projeto.pk, "word")
    assert "Orçamento sigiloso" in word_text(relatorio.read())
    page = client.get(relatorio.url_acesso).text
    assert "Processo 12/2026" in page
    assert not any(secret in page for secret in ("R$", "4.372", "5 mil"))


def test_a_new_versions_report_replaces_the_old_documents_even_one_issued_later(inside, client):
    first = finalizado(inside.admin, make_projeto(inside.admin, [1, 2, 3]))
    old = emitir(inside.admin, "relatorio_de_precos", first.pk, "word")
    sql("DELETE FROM procrastinate_jobs")
    second = criar_nova_versao(inside.admin, first)
    emitir(inside.admin, "relatorio_de_precos", second.pk, "word")
    assert "Válido" in client.get(old.url_acesso).text
    finalizado(inside.admin, second)
    run_jobs()
    new = Relatorio.objects.get(objeto_id=second.pk, tipo="pdf")
    assert "foi substituído" in client.get(old.url_acesso).text
    assert "Válido" in client.get(new.url_acesso).text
    assert "Versão 2, que substitui a anterior" in pdf_text(new.read())
    assert emitir(inside.admin, "mapa_de_precos", first.pk, "xlsx").substituido_por == new


def test_a_stored_value_that_its_sources_do_not_give_stops_the_report(inside):
    projeto = finalizado(inside.admin, make_projeto(inside.admin, [1, 2, 3]))
    sql("SET CONSTRAINTS ALL IMMEDIATE; ALTER TABLE projeto_itens DISABLE TRIGGER USER")
    sql("UPDATE projeto_itens SET valor_estimado = 2.01")
    with pytest.raises(Refusal, match="item 1 difere"):
        said(inside.admin, projeto)


def test_a_project_without_items_has_no_documents_and_an_open_one_no_dossier(inside):
    with pytest.raises(Refusal, match="não tem itens"):
        said(inside.admin, make_projeto(inside.admin))
    with pytest.raises(Refusal, match="finalizada"):
        emitir(inside.admin, "dossie_de_precos", make_projeto(inside.admin, [1]).pk, "zip")


def test_reading_a_project_takes_no_more_queries_for_more_items(inside, django_assert_max_num_queries):
    projeto = make_em_massa(inside.admin, [({"quantidade": 1}, [{"valor_unitario": 1}] * 3)] * 60)
    with django_assert_max_num_queries(10):
        assert len(retrato.retratar(projeto).fontes) == 180


@pytest.mark.parametrize(
    ("given", "text"),
    [([], ""), ([4], "item 4"), ([2, 1], "itens 1 e 2"), ([1, 2, 3, 5, 6, 9, 9], "itens 1 a 3, 5, 6 e 9")],
)
def test_items_are_named_in_runs(given, text):
    assert numeros([SimpleNamespace(numero=n) for n in given]) == text
