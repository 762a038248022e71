from typing import Any

from django import forms

from govprecos.documentos.anexos import AnexoField
from govprecos.documentos.codigos import read_code
from govprecos.documentos.conteudo import IMAGES
from govprecos.planilhas.limits import MAX_UPLOAD, MB


class CodigoForm(forms.Form):
    codigo = forms.CharField(
        label="Código de verificação",
        help_text="São 20 letras e números, impressos no rodapé de todas as páginas.",
        max_length=500,
        widget=forms.TextInput(
            attrs={"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}
        ),
    )

    def clean_codigo(self) -> str:
        codigo = read_code(self.cleaned_data["codigo"])
        if codigo is None:
            raise forms.ValidationError("O código tem 20 letras e números, em cinco grupos de quatro.")
        return codigo


class ArquivoForm(forms.Form):
    arquivo = forms.FileField(
        label="Arquivo", help_text="O arquivo é comparado e descartado: não fica guardado."
    )

    def clean_arquivo(self) -> Any:
        if self.cleaned_data["arquivo"].size > MAX_UPLOAD:
            raise forms.ValidationError(
                f"O arquivo passa do limite de {MAX_UPLOAD // MB} MB. "
                "Calcule o SHA-256 dele no seu computador e compare-o com o que o código mostra."
            )
        return self.cleaned_data["arquivo"]


class TimbreForm(forms.Form):
    brasao = AnexoField(label="Brasão", accepted=IMAGES, required=False)
    remover_brasao = forms.BooleanField(label="Remover o brasão atual", required=False)
    setor = forms.CharField(
        label="Linha abaixo do nome do órgão",
        help_text="Por exemplo, Secretaria Municipal de Administração.",
        max_length=200,
        required=False,
    )
