import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from govprecos.licitacoes.busca.termos import analisar, colunas_de_busca, nucleo_de


def termos(descricao):
    return analisar(descricao).termos


@pytest.mark.parametrize(
    ("descricao", "nucleo"),
    [
        ("AÇÚCAR CRISTAL", "acucar"),
        ("Refrigerante com açúcar", "refrigerante"),
        ("Lote 1 - Gliclazida 30 mg", "gliclazida"),
        ("[Cota reservada ME/EPP] - Charque", "charque"),
        ("COTA PRINCIPAL 2 - (5160251) - CAPOTE", "capote"),
        ("BR0267565 carvedilol", "carvedilol"),
        ("(ID-13858) Camisa polo", "camisa"),
        ("001.00264 - Fita adesiva", "fita"),
        ("Aquisição de cadeiras", "cadeira"),
        ("Par de luvas", "luva"),
        ("Caixa com 100 luvas", "luva"),
        ("Caixa de som", "caixa"),
        ("Grupo gerador", "grupo"),
        ("Cloridrato de metformina", "metformina"),
        ("Metformina, cloridrato", "metformina"),
        ("Sulfato de magnésio", "sulfato"),
        ("Solução de cloreto de sódio", "cloreto"),
        ("Fruta tipo: banana prata", "banana"),
        ("<p>L&aacute;pis</p>", "lapis"),
        ("Ac\u0327u\u0301car", "acucar"),
        ("123", ""),
        ("Sulfato, sulfato de gentamicina", "gentamicina"),
        (" ".join(f"{n}mg" for n in range(1, 60)) + " dipirona", ""),
    ],
)
def test_a_description_is_about_its_leading_noun(descricao, nucleo):
    assert analisar(descricao).nucleo == nucleo_de(descricao) == nucleo


@pytest.mark.parametrize(
    ("uma", "outra"),
    [
        ("papéis", "papel"),
        ("pães", "pão"),
        ("colchões", "colchão"),
        ("lençóis azuis", "lençol azul"),
        ("colheres", "colher"),
        ("bombons", "bombom"),
        ("gazes estéreis", "gaze estéril"),
        ("funis", "funil"),
        ("bisturis", "bisturi"),
        ("pneus", "pneu"),
        ("costuras", "costura"),
        ("cpr", "comprimidos"),
        ("500MG", "500 mg"),
        ("0,5 g", "500 miligramas"),
        ("1 litro", "1.000ML"),
        ("100 mm", "10cm"),
        ("3,125mg", "3.125 mg"),
        ("1.200.000 UI", "1200000ui"),
        ("250 mg/5 ml", "50mg/ml"),
        ("2,5 mm²", "2.5mm2"),
        ('1 ½"', "1.1/2 pol"),
        ("fio 2-0", "fio 2/0"),
        ("sonda nº 08", "sonda n8"),
        ("micro-ondas", "microondas"),
        ("anti séptico", "antisséptico"),
        ("PFF-2", "pff2"),
        ("s/ agulha", "sem agulhas"),
        ("álcool 1 litroálcool 1 litro", "álcool 1 l"),
    ],
)
def test_spellings_of_one_thing_give_the_same_terms(uma, outra):
    assert termos(uma) == termos(outra) != ()


@pytest.mark.parametrize(
    ("uma", "outra"),
    [
        ("sal", "sala"),
        ("bola", "bolo"),
        ("500 mg", "500 mg/ml"),
        ("250 mg", "250 mg/5 ml"),
        ("5 mg", "0,5 mg"),
        ("25 mg", "3,125 mg"),
        ("estéril", "não estéril"),
    ],
)
def test_different_things_share_no_term(uma, outra):
    assert set(termos(uma)).isdisjoint(termos(outra))


def test_dimensions_match_in_either_order_and_side_by_side():
    assert set(termos("10 x 15 cm")) == set(termos("15cmx10cm")) == {"10x15", "10cm", "15cm"}


@settings(max_examples=300, deadline=None)
@given(st.text() | st.text("0123456789.,/x-% mgl\"'½+sna\\", max_size=60))
def test_any_text_gives_terms_that_are_safe_inside_a_text_search_query(texto):
    nucleo, guardados = colunas_de_busca(texto)
    assert re.fullmatch(r"[a-z]*", nucleo)
    assert re.fullmatch(r" [a-z0-9.!+%/ ]* ", guardados)


@pytest.mark.parametrize(
    "trecho", ["palavra{} ", "{}x9 ", "1", "lote {} ", "a", "ﷺ", "1.", "-", "- 1 ", "1x"]
)
def test_the_terms_of_a_huge_description_fit_an_index_entry(trecho):
    assert len(colunas_de_busca("".join(trecho.format(n) for n in range(5000)))[1]) < 1600
