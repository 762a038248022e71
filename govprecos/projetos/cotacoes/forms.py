import re
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from govprecos.documentos.anexos import AnexoField
from govprecos.projetos.cotacoes.models import Convite, Fornecedor, ItemPedido, PrecoProposto, Proposta
from govprecos.projetos.models import Projeto, ProjetoItem
from govprecos.web.forms import CnpjOrCpfField, DateField, MoneyField, VersionField

JUSTIFICATIVA_SUGERIDA = (
    "Os fornecedores foram escolhidos por atuarem em ramo compatível com o objeto e terem condições de "
    "atender ao órgão no local e no prazo de entrega."
)


class FornecedorForm(forms.ModelForm[Fornecedor]):
    documento = CnpjOrCpfField(label="CNPJ ou CPF", required=False)

    class Meta:
        model = Fornecedor
        fields = ["nome", "documento", "email", "telefone", "endereco", "ramo", "ativo"]
        help_texts = {"email": "Os pedidos de cotação vão para este endereço."}


class _Fornecedores(forms.ModelMultipleChoiceField[Fornecedor]):
    widget = forms.CheckboxSelectMultiple
    default_error_messages = {"required": "Escolha ao menos um fornecedor."}

    def label_from_instance(self, obj: Fornecedor) -> str:
        return " · ".join(filter(None, [obj.nome, obj.ramo, obj.email or "sem e-mail"]))


class ConvidarForm(forms.Form):
    def __init__(self, *args: Any, fornecedores: QuerySet[Fornecedor], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        ajuda = "A consulta deve chegar a três fornecedores ou mais (IN 65/2021, art. 5º, IV)."
        if not fornecedores:
            ajuda = format_html(
                'Antes, <a href="{}">cadastre fornecedores</a>. {}', reverse("cotacoes:fornecedores"), ajuda
            )
        self.fields = {"fornecedores": _Fornecedores(fornecedores, help_text=ajuda), **self.fields}


def numeros_dos_pendentes(projeto: Projeto) -> str:
    """The items short of prices, as `PedidoForm.itens` takes them: "1-20, 35"."""
    faixas: list[list[int]] = []
    for ordem in projeto.pendentes().values_list("ordem", flat=True):
        if faixas and faixas[-1][-1] == ordem - 1:
            faixas[-1][1:] = [ordem]
        else:
            faixas.append([ordem])
    return ", ".join("-".join(map(str, faixa)) for faixa in faixas)


class PedidoForm(ConvidarForm):
    itens = forms.CharField(
        label="Itens",
        required=False,
        max_length=2000,
        help_text="Em branco, vão todos. Para pedir só alguns, informe os números: 1-20, 35.",
    )
    prazo = DateField(label="Prazo para resposta", initial=lambda: timezone.localdate() + timedelta(days=7))
    condicoes = forms.CharField(
        label="Condições comerciais",
        required=False,
        max_length=5000,
        widget=forms.Textarea,
        help_text="Local e prazo de entrega, frete, pagamento e garantia. Os fornecedores verão este texto.",
    )
    justificativa = forms.CharField(
        label="Por que estes fornecedores",
        min_length=10,
        max_length=5000,
        widget=forms.Textarea,
        help_text="Vai para o relatório, e não para os fornecedores. Ajuste o texto ao seu caso.",
    )

    def __init__(self, *args: Any, projeto: Projeto, so_pendentes: bool = False, **kwargs: Any) -> None:
        self.projeto = projeto
        initial = {
            "itens": numeros_dos_pendentes(projeto) if so_pendentes else "",
            "condicoes": projeto.condicoes_comerciais,
            "justificativa": projeto.justificativa_fornecedores or JUSTIFICATIVA_SUGERIDA,
        }
        super().__init__(*args, initial=initial, **kwargs)

    def clean_itens(self) -> list[ProjetoItem]:
        itens = list(self.projeto.itens.all())
        numeros: set[int] = set()
        for trecho in filter(None, map(str.strip, re.split("[,;]", self.cleaned_data["itens"]))):
            faixa = re.fullmatch(r"([0-9]{1,6})(?:\s*[-–a]\s*([0-9]{1,6}))?", trecho)
            de, ate = (int(faixa[1]), int(faixa[2] or faixa[1])) if faixa else (0, 0)
            if not 1 <= de <= ate <= len(itens):
                raise forms.ValidationError(f"“{trecho}” não é um item nem uma faixa de 1 a {len(itens)}.")
            numeros.update(range(de, ate + 1))
        return [item for item in itens if not numeros or item.ordem in numeros]


class PrazoForm(forms.Form):
    version = VersionField()
    prazo = DateField(label="Novo prazo")


class RecusaForm(forms.Form):
    motivo = forms.CharField(label="Motivo", max_length=1000, widget=forms.Textarea)


class PropostaForm(forms.ModelForm[Proposta]):
    """Starts from the supplier's last answer, or else from the register."""

    documento = CnpjOrCpfField(label="CNPJ ou CPF")
    arquivo = AnexoField(label="Proposta em papel timbrado ou catálogo", required=False)

    class Meta:
        model = Proposta
        fields = [
            "nome", "documento", "endereco", "email", "telefone",
            "responsavel", "identificacao", "observacoes",
        ]  # fmt: skip
        widgets = {"telefone": forms.TelInput}
        help_texts = {"observacoes": "Validade da proposta, prazo de entrega, ressalvas."}

    def __init__(self, *args: Any, convite: Convite, **kwargs: Any) -> None:
        anterior = convite.proposta
        initial = {campo: getattr(anterior or convite.fornecedor, campo, "") for campo in self.Meta.fields}
        kwargs.update(instance=Proposta(convite=convite), initial=initial)
        super().__init__(*args, **kwargs)
        self.dados_do_proponente = [self[nome] for nome in self.fields]
        self.itens = list(convite.pedido.itens.all())
        for item in self.itens:
            self.fields[f"valor_{item.ordem}"] = MoneyField(required=False, max_digits=13)
            self.fields[f"marca_{item.ordem}"] = forms.CharField(
                label="Marca", required=False, max_length=200
            )
        for preco in anterior.precos.select_related("item") if anterior else ():
            ordem = preco.item.ordem
            self.initial.update({f"valor_{ordem}": preco.valor_unitario, f"marca_{ordem}": preco.marca})

    def linhas(self) -> Iterator[tuple[ItemPedido, forms.BoundField, forms.BoundField]]:
        return ((item, self[f"valor_{item.ordem}"], self[f"marca_{item.ordem}"]) for item in self.itens)

    def precos(self) -> list[PrecoProposto]:
        precos = []
        for item in self.itens:
            valor: Decimal | None = self.cleaned_data[f"valor_{item.ordem}"]
            if valor is not None:
                marca = self.cleaned_data[f"marca_{item.ordem}"]
                precos.append(PrecoProposto(item=item, valor_unitario=valor, marca=marca))
        return precos


class PropostaRecebidaForm(PropostaForm):
    emitida_em = DateField(label="Data da proposta")
    arquivo = AnexoField(label="A proposta como o fornecedor a enviou")

    class Meta(PropostaForm.Meta):
        fields = [*PropostaForm.Meta.fields[:-1], "emitida_em", "observacoes"]
