"""Works inspection in a real browser."""

import hashlib
import re

import pytest
from playwright.sync_api import expect

from govprecos.demo import Cast
from inspecoes import demo
from inspecoes.models import HistoricoItem, Obra
from tenants.context import acting_as
from tests.browser.support import PHONE, button, check_page, key_fill, key_press, link, log_in, press
from tests.support.inspecoes import make_canteiro
from tests.support.pdf import pdf_qr_codes, pdf_text

TOUCH = {"viewport": PHONE, "has_touch": True, "is_mobile": True}
COUNT_LINES = """(element) => {
    const range = document.createRange();
    range.selectNodeContents(element);
    return range.getClientRects().length;
}"""


def cell(page, row, column):
    return page.locator("tr[data-unidade]").nth(row).locator("td").nth(column)


def selected(page):
    return page.locator("td[aria-selected=true]")


def choose(dialog, label):
    """Tab enters a group of radio buttons, and the arrows go round it."""
    key_press(dialog.get_by_role("radio").first, "Space")
    for _ in range(dialog.get_by_role("radio").count()):
        if not dialog.get_by_label(label).is_checked():
            dialog.page.keyboard.press("ArrowDown")


def set_up_a_school(page):
    dialog = page.get_by_role("dialog")
    key_press(link(page, "Obras"))
    expect(page.get_by_role("heading", level=1)).to_have_text("Fiscalização de obras")
    check_page(page, "obras-vazia")
    key_press(link(page, "Nova obra"))
    key_fill(dialog.get_by_label("Nome da obra"), "Escola do Centro")
    key_fill(dialog.get_by_label("Empresa contratada"), "Construtora Exemplo")
    key_fill(dialog.get_by_label("Número do contrato"), "12/2026")
    key_press(button(dialog, "Criar a obra"))
    key_press(link(page, "Iniciar a execução"))
    key_press(button(dialog, "Iniciar a execução"))
    expect(page.get_by_role("heading", level=1)).to_contain_text("Em execução")
    check_page(page, "obra-a-preparar")
    key_press(link(page, "Adicionar unidades"))
    key_fill(dialog.get_by_label("Agrupamento"), "Bloco A")
    key_fill(dialog.get_by_label("Unidades"), "Sala 01 a Sala 24")
    key_press(button(dialog, "Adicionar"))
    expect(page.get_by_text("24 unidades criadas.")).to_be_visible()
    key_press(link(page, "Incluir serviços"))
    key_press(dialog.get_by_label("Alvenaria de vedação"), "Space")
    key_press(dialog.get_by_label("Pintura"), "Space")
    key_press(button(dialog, "Incluir"))


def test_by_keyboard_alone_from_a_new_obra_through_bulk_nc_and_rework_to_a_verified_pdf(page, new_page, cast):
    log_in(page, cast.operador)
    set_up_a_school(page)
    dialog, grid = page.get_by_role("dialog"), page.get_by_role("grid").locator("[tabindex='0']")

    key_press(grid, "PageUp Home ArrowRight Space ArrowDown Space")
    key_press(button(page, "Conforme"))
    expect(dialog).to_contain_text("23 verificações serão criadas")
    check_page(page, "matriz-previa")
    key_press(button(dialog, "Aplicar a 161 itens"))
    expect(page.get_by_role("gridcell", name="Finalizada")).to_have_count(23)

    key_press(grid)
    item = page.get_by_role("listitem").filter(has_text="Prumo e planeza")
    key_press(link(item, "Não conforme"))
    key_fill(dialog.get_by_label("O que está errado"), "Parede <b>norte</b> fora de prumo")
    key_press(button(dialog, "Registrar a NC"))
    expect(page.locator("#andamento")).to_contain_text("1 NC aberta")
    for outcome, label in (("Reprovado após", "Reprovado após retrabalho"), ("Retrabalho aceito",) * 2):
        key_press(link(item, "Reinspecionar"))
        choose(dialog, outcome)
        key_press(button(dialog, "Registrar a reinspeção"))
        expect(item.locator(".badge").first).to_have_text(label)
    key_press(link(item, "Histórico"))
    expect(dialog.get_by_role("listitem")).to_have_count(3)
    check_page(page, "ficha-historico")
    page.keyboard.press("Escape")

    key_press(button(page, "Emitir a FVS"))
    with page.expect_download() as download:
        key_press(page.locator("#documentos-emitidos").get_by_role("link", name=re.compile("FVS")))
    pdf = download.value.path().read_bytes()
    assert re.search(
        "<b>norte</b> fora de prumo.*Reprovado após retrabalho.*Retrabalho aceito", pdf_text(pdf)
    )

    visitor = new_page()
    visitor.goto(pdf_qr_codes(pdf)[0])
    expect(visitor.get_by_role("main")).to_contain_text("Escola do Centro · Bloco A · Sala 01")
    expect(visitor.get_by_role("main")).to_contain_text(hashlib.sha256(pdf).hexdigest())


@pytest.fixture
def canteiro(cast):
    return make_canteiro(cast, servicos=4, unidades=6, itens=8, por_bloco=3)


def open_matrix(page, canteiro):
    log_in(page, canteiro.fiscal)
    page.goto(f"/obras/{canteiro.obra.pk}/matriz/")


def test_a_mouse_and_a_keyboard_select_cells_rows_columns_and_ranges(page, canteiro):
    open_matrix(page, canteiro)
    cell(page, 0, 0).drag_to(cell(page, 3, 1))
    expect(selected(page)).to_have_count(8)
    cell(page, 1, 2).click(modifiers=["Shift"])
    expect(selected(page)).to_have_count(6)
    page.get_by_role("rowheader", name="Sala 06").click()
    expect(selected(page)).to_have_count(10)
    page.get_by_role("button", name="Bloco 2 3 unidades").click()
    expect(page.get_by_role("rowheader", name="Sala 06")).to_be_hidden()
    expect(selected(page)).to_have_count(6)

    page.get_by_role("columnheader", name="Selecionar tudo").focus()
    for keys, count in (
        ("Escape ArrowDown ArrowRight Space", 1),
        ("Shift+ArrowRight Shift+ArrowDown", 4),
        ("Escape Shift+Space", 4),
        ("Escape Control+a", 12),
        ("Escape Control+Space", 3),
    ):
        for key in keys.split():
            page.keyboard.press(key)
        expect(selected(page)).to_have_count(count)
    press(page, "Não se aplica")
    press(page.get_by_role("dialog"), "Aplicar a 24 itens")
    expect(page.get_by_role("gridcell", name="não se aplica")).to_have_count(3)
    expect(page.get_by_role("rowheader", name="Sala 06")).to_be_hidden()
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Sala 02: Serviço 2")
    page.go_back()
    cell(page, 0, 0).dblclick()
    expect(page.get_by_role("heading", level=1)).to_have_text("Sala 01: Serviço 1")


def test_a_finger_selects_a_range_and_reinspects_it(new_page, canteiro):
    canteiro.responder(0, "nao_conforme", 1, 1)
    page = new_page(**TOUCH)
    open_matrix(page, canteiro)
    cell(page, 0, 0).tap()
    page.get_by_role("button", name="Intervalo").tap()
    cell(page, 2, 1).tap()
    expect(selected(page)).to_have_count(6)
    page.get_by_role("button", name="Reinspecionar").tap()
    page.get_by_label("Aprovado com concessão").tap()
    press(page, "Registrar a reinspeção")
    expect(page.get_by_role("alert")).to_have_text("Informe o motivo da concessão.")
    page.get_by_label("Observação").fill("Aceito pelo projetista")
    press(page, "Registrar a reinspeção")
    expect(cell(page, 1, 1)).to_have_text("1/8")


def test_on_a_phone_one_tap_saves_an_item_and_nothing_moves(new_page, canteiro):
    page = new_page(**TOUCH)
    open_matrix(page, canteiro)
    cell(page, 0, 0).tap()
    press(page, "Abrir a ficha", "link")
    items = page.locator(".item")
    fifth = items.nth(4).get_by_role("button", name="Conforme", exact=True)
    fifth.evaluate("button => button.scrollIntoView({block: 'center'})")
    layout = "[scrollY, ...[...document.querySelectorAll('.item')].map(i => i.getBoundingClientRect().top)]"
    before = page.evaluate(layout)

    page.context.set_offline(True)
    fifth.tap()
    expect(items.nth(4)).to_contain_text("Não foi salvo")
    page.context.set_offline(False)
    fifth.tap()
    expect(items.nth(4)).to_contain_text("Salvo em")
    assert page.evaluate(layout) == before
    assert before[0] > 0

    held = []
    page.route("**/itens/*/", lambda route: held.append(route))
    items.nth(5).get_by_role("button", name="Não se aplica").tap()
    page.get_by_role("link", name="Próxima unidade").tap()
    expect(items.nth(5)).to_contain_text("Salvando")
    held[0].continue_()
    expect(page.get_by_role("heading", level=1)).to_have_text("Sala 02: Serviço 1")
    with acting_as(canteiro.fiscal):
        assert [ato.status for ato in HistoricoItem.objects.all()] == ["conforme", "excecao"]

    press(page, "Responder os restantes de uma vez")
    press(page, "Aplicar a 8 itens")
    expect(page.locator("#andamento")).to_have_text("8 de 8Finalizada")
    press(items.first, "Não se aplica", "link")
    page.get_by_label("Motivo da correção").fill("Não há parede aqui")
    check_page(page, "ficha-correcao")
    press(page.get_by_role("dialog"), "Corrigir")
    expect(items.first.get_by_role("button", pressed=True)).to_have_text("Não se aplica")


def test_a_checklist_is_written_row_by_row(page, cast):
    log_in(page, cast.operador)
    page.goto("/servicos/")
    check_page(page, "biblioteca-vazia")
    press(page, "Novo serviço", "link")
    page.get_by_label("Nome do serviço").fill("Muro")
    page.get_by_label("O que verificar").first.focus()
    for text in ("Prumo", "Engano", "Nível", "Fundação"):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    page.get_by_role("button", name="Apagar o item").nth(1).click()
    page.get_by_role("button", name="Subir o item").nth(2).click()
    check_page(page, "servico-redacao")
    press(page, "Salvar a ficha")
    expect(page.get_by_role("rowheader")).to_have_text(["1. Prumo", "2. Fundação", "3. Nível"])


def test_every_page_of_the_demo_school_is_accessible_and_fits_a_phone(page, cast):
    with acting_as(cast.admin):
        demo.populate(Cast(cast.tenant, cast.admin, cast.operador, cast.auditor))
        obra = Obra.objects.get()
        com_nc = obra.verificacoes.filter(itens_nc__gt=0).order_by("unidade__ordem", "servico__codigo")[0]
    log_in(page, cast.admin)
    tabs = ("matriz", "ncs", "unidades", "servicos", "documentos", "dados")
    for name, url in {
        "obras": "/obras/",
        "obra-painel": f"/obras/{obra.pk}/",
        **{f"obra-{tab}": f"/obras/{obra.pk}/{tab}/" for tab in tabs},
        "unidade": f"/obras/{obra.pk}/unidades/{com_nc.unidade_id}/",
        "ficha": com_nc.get_absolute_url(),
        "biblioteca": "/servicos/",
        "servico": f"/servicos/{com_nc.servico_id}/",
    }.items():
        page.goto(url)
        check_page(page, name)
    page.goto(f"/obras/{obra.pk}/matriz/")
    longest_word = page.get_by_role("columnheader").get_by_text("Impermeabilização")
    for size in (page.viewport_size, PHONE):
        page.set_viewport_size(size)
        assert longest_word.evaluate(COUNT_LINES) == 1
