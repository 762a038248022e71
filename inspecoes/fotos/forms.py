from typing import Any

from django import forms

from govprecos.planilhas.limits import MAX_IMAGE, MB
from inspecoes.fotos.guarda import Envio
from inspecoes.fotos.models import MAXIMO
from inspecoes.fotos.posicao import Posicao


class FotosWidget(forms.Widget):
    """The camera and the file chooser. The page includes `fotos/recursos.html` in its head."""

    template_name = "fotos/campo.html"
    needs_multipart_form = True
    use_fieldset = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Envio:
        arquivos = files.getlist(name) if files else []
        return Envio(arquivos, Posicao.de(data.get(f"{name}_posicao", "")))


class FotosField(forms.Field):
    """Cleans to an `Envio`. A bad photo is no error of the form: `guardar_fotos` refuses it alone."""

    widget = FotosWidget
    default_error_messages = {"required": "Envie ao menos uma foto."}

    def __init__(self, *, vagas: int = MAXIMO, **kwargs: Any) -> None:
        self.vagas = vagas
        ajuda = f"Até {vagas}, de até {MAX_IMAGE // MB} MB cada: JPEG, HEIC, PNG ou WebP."
        super().__init__(**{"label": "Fotos", "required": False, "help_text": ajuda, **kwargs})

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"vagas": str(self.vagas), "limite": str(MAX_IMAGE)}

    def validate(self, value: Envio) -> None:
        if self.required and not value:
            raise forms.ValidationError(self.error_messages["required"], code="required")
