from typing import Any

from django import forms

from govprecos.licitacoes.busca.filtros import REGIOES, Filtros
from govprecos.licitacoes.busca.pesquisa import MAIOR_CONSULTA, Resultado, buscar
from govprecos.licitacoes.busca.sinonimos import expressoes
from govprecos.licitacoes.busca.sinonimos_do_orgao import MAIOR_GRUPO
from govprecos.licitacoes.models import Base
from govprecos.licitacoes.unidades.vocabulario import PALAVRAS
from govprecos.web.forms import DateField, LongSelect, MoneyField, NumberField
from tenants.models import UFS, Tenant

ESFERAS = {"M": "Municipal", "E": "Estadual", "F": "Federal", "D": "Distrital"}
# By PNCP's codes. Auctions are sales, and offer no price.
MODALIDADES = {
    6: "Pregão eletrônico",
    7: "Pregão presencial",
    8: "Dispensa",
    9: "Inexigibilidade",
    4: "Concorrência eletrônica",
    5: "Concorrência presencial",
    12: "Credenciamento",
    15: "Chamada pública",
    2: "Diálogo competitivo",
    3: "Concurso",
}
_UNIDADES = sorted({palavra.nome for palavra in PALAVRAS.values()}, key=str.lower)
_INTERVALOS = {
    ("desde", "ate"): "A data final vem antes da inicial.",
    ("quantidade_minima", "quantidade_maxima"): "A quantidade máxima é menor que a mínima.",
    ("preco_minimo", "preco_maximo"): "O preço máximo é menor que o mínimo.",
}


def _escolha(label: str, todas: str, opcoes: dict[Any, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices={"": todas, **opcoes}, widget=LongSelect)


class BuscaForm(forms.Form):
    """The text and its filters, read from a query string. `busca/campos.html` shows it."""

    use_required_attribute = False

    q = forms.CharField(
        label="Produto ou serviço",
        required=False,
        max_length=MAIOR_CONSULTA,
        error_messages={
            "max_length": "A busca aceita até %(limit_value)d caracteres; esta tem %(show_value)d."
        },
        widget=forms.SearchInput(attrs={"placeholder": "Ex.: dipirona 500 mg", "autocomplete": "off"}),
    )
    desde = DateField(label="De", required=False)
    ate = DateField(label="Até", required=False)
    uf = _escolha("Estado ou região", "Todo o Brasil", {"Regiões": {r: r for r in REGIOES}, "Estados": UFS})
    municipio = forms.CharField(label="Município", required=False, max_length=200)
    esfera = _escolha("Esfera", "Todas", ESFERAS)
    modalidade = _escolha("Modalidade", "Todas", MODALIDADES)
    base = _escolha("Base", "Todas", {base.value: base.label for base in Base if base != Base.DEMO})
    unidade = _escolha("Unidade", "Todas", {nome: nome for nome in _UNIDADES})
    quantidade_minima = NumberField(label="Quantidade mínima", required=False, min_value=0)
    quantidade_maxima = NumberField(label="Quantidade máxima", required=False, min_value=0)
    preco_minimo = MoneyField(label="Preço mínimo (R$)", required=False)
    preco_maximo = MoneyField(label="Preço máximo (R$)", required=False)
    excluir = forms.CharField(
        label="Sem as palavras",
        required=False,
        max_length=MAIOR_CONSULTA,
        widget=forms.TextInput(attrs={"placeholder": "Separe com vírgulas"}),
    )
    so_homologados = forms.BooleanField(label="Só preços homologados", required=False)

    def clean(self) -> None:
        for (menor, maior), mensagem in _INTERVALOS.items():
            de, ate = self.cleaned_data.get(menor), self.cleaned_data.get(maior)
            if de is not None and ate is not None and de > ate:
                self.add_error(maior, mensagem)

    @property
    def campos_de_filtro(self) -> list[forms.BoundField]:
        return [self[nome] for nome in self.fields if nome != "q"]

    @property
    def filtros_ativos(self) -> list[forms.BoundField]:
        return [campo for campo in self.campos_de_filtro if campo.value()]

    @property
    def filtro_com_erro(self) -> bool:
        return any(campo.errors for campo in self.campos_de_filtro)

    def filtros(self) -> Filtros:
        dados = self.cleaned_data
        grafias = [grafia for grafia, palavra in PALAVRAS.items() if palavra.nome == dados["unidade"]]
        return Filtros(
            **{campo: dados[campo] for intervalo in _INTERVALOS for campo in intervalo},
            ufs=REGIOES.get(dados["uf"], (dados["uf"],)) if dados["uf"] else (),
            municipio=dados["municipio"],
            esfera=dados["esfera"],
            modalidade=int(dados["modalidade"]) if dados["modalidade"] else None,
            bases=(dados["base"],) if dados["base"] else (),
            unidades=(*grafias, *(f"{grafia}s" for grafia in grafias if len(grafia) > 2)),
            so_homologados=dados["so_homologados"],
            excluir=tuple(expressoes(dados["excluir"])),
        )

    def buscar(
        self, orgao: Tenant | None, pagina: str | None = None, por_pagina: int = 20
    ) -> Resultado | None:
        """None while the form is empty or has an error to show."""
        if not self.is_valid() or not self.cleaned_data["q"]:
            return None
        return buscar(
            self.cleaned_data["q"], self.filtros(), orgao=orgao, pagina=pagina, por_pagina=por_pagina
        )


class GrupoForm(forms.Form):
    texto = forms.CharField(
        label="Palavras equivalentes",
        max_length=MAIOR_GRUPO,
        help_text="Separe com vírgulas. Exemplo: dindim, geladinho, sacolé",
    )
