import json
import statistics
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from govprecos.projetos.calculo import (
    METODOS,
    SANEAMENTOS,
    Preco,
    Regras,
    aceitar_exclusoes,
    arredondar,
    calcular,
    curva_abc,
    propor_exclusoes,
    quartis,
    total_da_linha,
)
from govprecos.projetos.calculo.estatistica import media, variancia
from tenants.errors import Refusal

EXAMPLES = Path("../shared/data/calculos.json")


def precos(text, inciso="IV"):
    return [Preco(Decimal(value), inciso=inciso) for value in text.split()]


def excluded(text, saneamento, inciso="IV"):
    return [str(each.preco.valor) for each in propor_exclusoes(precos(text, inciso), saneamento).exclusoes]


@pytest.mark.skipif(not EXAMPLES.exists(), reason="the worked examples are not beside the checkout")
def test_every_worked_example_comes_out_right():
    examples = json.loads(EXAMPLES.read_text())
    for example in examples["exemplos"]:
        serie = precos(" ".join(example["precos"]), "I" if example.get("publicos", True) else "IV")
        proposta = propor_exclusoes(serie, example["saneamento"])
        regras = Regras(example["metodo"], example["saneamento"], teto=False)
        assert str(calcular(aceitar_exclusoes(serie, proposta), regras).valor) == example["valor"]
        if "excluidos" in example:
            assert [str(each.preco.valor) for each in proposta.exclusoes] == example["excluidos"]
        if "cv_por_passo" in example:
            assert [f"{cv:.2f}" for cv in proposta.cv_por_passo] == example["cv_por_passo"]
    for value, rounded in examples["arredondamento_nbr5891"].items():
        assert str(arredondar(Decimal(value))) == rounded


@pytest.mark.parametrize(
    ("metodo", "series", "value"),
    [
        ("mediana", "10 11 30 12", "11.50"),
        ("media", "10 10 11", "10.33"),
        ("menor", "12 10 11", "10.00"),
        ("auto", "10 11 15", "12.00"),
        ("auto", "10 11 30", "11.00"),
    ],
)
def test_each_method_gives_its_value(metodo, series, value):
    assert str(calcular(precos(series), Regras(metodo)).valor) == value


def test_a_variation_of_exactly_25_per_cent_still_takes_the_mean():
    serie = [Preco(Decimal(value), fator=Decimal(7), inciso="IV") for value in (3, 4, 5)]
    estimativa = calcular(serie, Regras("auto"))
    assert (estimativa.cv, estimativa.metodo_aplicado) == (25, "media")


def test_the_variation_uses_the_population_deviation_under_stj():
    assert calcular(precos("10 11 16"), Regras("auto", "iqr")).metodo_aplicado == "mediana"
    assert calcular(precos("10 11 16"), Regras("auto", "stj")).metodo_aplicado == "media"


def test_the_value_is_rounded_once_and_half_even():
    # Rounding each third first would give 0.33 + 0.33 + 0.35 and miss the tie at 0.335.
    serie = [Preco(Decimal(value), fator=Decimal(3), inciso="IV") for value in ("1", "1", "1.015")]
    assert calcular(serie, Regras("media")).valor == Decimal("0.34")
    assert calcular(precos("0.34 0.35"), Regras()).valor == Decimal("0.34")


@pytest.mark.parametrize(
    ("value", "rounded"), [("0.005", "0.005"), ("0.00042", "0.0004"), ("1E-8", "0.0001")]
)
def test_a_positive_price_never_rounds_to_zero(value, rounded):
    estimativa = calcular(precos(value), Regras())
    assert str(estimativa.valor) == rounded
    assert "seria zero" in estimativa.passos[-1]


def test_the_steps_tell_conversion_index_exclusion_percentage_and_cap_in_that_order():
    serie = [
        Preco(Decimal(25), Decimal(5), Decimal(100), Decimal(110), rotulo="Fonte 1"),
        *precos("5 6", "I"),
        Preco(Decimal(90), inciso="IV", excluido=True),
    ]
    estimativa = calcular(serie, Regras("media", percentual=Decimal(10)))
    assert (estimativa.valor, estimativa.teto_aplicado) == (Decimal("5.50"), True)
    assert [passo.split()[0] for passo in estimativa.passos] == [
        "Fonte",
        "Fora",
        "Média",
        "Acréscimo",
        "Como",
    ]
    assert estimativa.formula == (
        "menor(média(R$ 5,00; R$ 5,50; R$ 6,00) × (1 + 10%); mediana de R$ 5,50) = R$ 5,50"
    )


def test_one_price_of_another_inciso_lifts_the_cap():
    assert calcular(precos("10 10", "I") + precos("16", "II"), Regras("media")).valor == 12


def test_an_item_whose_prices_are_all_excluded_has_no_value_rather_than_zero():
    assert calcular([Preco(Decimal(5), excluido=True)], Regras()).valor is None


@pytest.mark.parametrize(
    ("saneamento", "series", "out"),
    [
        ("nenhum", "1 2 900", []),
        ("iqr", "10 11 12 13 16", []),
        ("iqr", "6.49 10 11 12 13 16.51", ["6.49", "16.51"]),
        ("iqr", "3 9 27", []),
        ("iqr", "2.99 9 27.01", ["2.99", "27.01"]),
        ("stj", "1 1.1 40", ["40"]),
        ("stj", "5 10 10 10", ["5"]),
        ("zscore", "1 10 11 12 90", ["90", "1"]),
        ("zscore", "1 10 90", []),
        ("saneada", "1 10 11 12 20", ["1", "20"]),
        ("saneada", "1 10 11 20", []),
    ],
)
def test_each_criterion_proposes_its_exclusions(saneamento, series, out):
    assert excluded(series, saneamento) == out


def test_stj_flags_a_low_public_price_and_keeps_it():
    proposta = propor_exclusoes(precos("5 10 10 10", "II"), "stj")
    assert not proposta.exclusoes
    assert [each.preco.valor for each in proposta.alertas] == [5]


SERIES = st.lists(st.decimals("0.0001", "99999", places=4).map(Preco), min_size=1, max_size=9)


@settings(max_examples=150, deadline=None)
@given(SERIES, st.sampled_from(list(METODOS)), st.sampled_from(list(SANEAMENTOS)))
def test_order_never_matters_and_accepting_leaves_a_value_and_nothing_pending(serie, metodo, saneamento):
    values = set()
    for ordered in (serie, serie[::-1]):
        accepted = aceitar_exclusoes(ordered, propor_exclusoes(ordered, saneamento))
        assert not propor_exclusoes(accepted, saneamento).pendentes
        values.add(calcular(accepted, Regras(metodo, saneamento, casas=4)).valor)
    (value,) = values
    assert min(preco.valor for preco in serie) <= value <= max(preco.valor for preco in serie)


@pytest.mark.parametrize(
    "build",
    [
        lambda: Preco(Decimal(0)),
        lambda: Preco(Decimal(1), fator=Decimal(0)),
        lambda: Preco(Decimal(1), indice_final=Decimal(100)),
        lambda: Regras("moda"),
        lambda: Regras(casas=5),
        lambda: Regras(percentual=Decimal(-100)),
        lambda: propor_exclusoes([], "outro"),
    ],
)
def test_impossible_input_is_refused(build):
    with pytest.raises(Refusal):
        build()


def test_quartiles_are_those_of_a_spreadsheet():
    assert quartis([1, 2, 4, 7, 8, 9, 10, 12]) == (Fraction(7, 2), Fraction(15, 2), Fraction(37, 4))


@given(st.lists(st.fractions(0, 10**6) | st.decimals(0, 10**6, places=4), min_size=2, max_size=12))
def test_the_statistics_equal_those_of_the_standard_library(values):
    exact = [Fraction(value) for value in values]
    assert media(values) == statistics.mean(exact)
    assert variancia(values) == statistics.variance(exact)
    assert variancia(values, populacional=True) == statistics.pvariance(exact)
    assert list(quartis(values)) == statistics.quantiles(exact, n=4, method="inclusive")


def test_a_line_total_is_in_centavos_and_never_zero():
    assert str(total_da_linha(Decimal("0.125"), 3)) == "0.38"
    assert str(total_da_linha(Decimal("0.125"), 5)) == "0.62"
    assert str(total_da_linha(Decimal("0.001"), 1)) == "0.01"


def test_the_item_that_crosses_a_limit_of_the_abc_curve_stays_in_the_higher_class():
    totals = {"d": 4, "a": 70, "sem valor": None, "b": 15, "c": 11}
    curva = curva_abc(totals.items())
    assert [(each.item, each.classe, each.acumulado) for each in curva] == [
        ("a", "A", 70),
        ("b", "A", 85),
        ("c", "B", 96),
        ("d", "C", 100),
    ]
