"""Takes files in, and sends stored files out."""

import unicodedata
from collections.abc import Collection
from pathlib import PurePosixPath
from typing import Any
from uuid import uuid4

from django import forms
from django.core.files import File
from django.core.files.storage import default_storage
from django.http import FileResponse

from govprecos.documentos import conteudo
from govprecos.documentos.conteudo import PROOFS, Format
from govprecos.documentos.models import Anexo, StoredFile, sha256
from govprecos.planilhas.limits import MB
from tenants.context import current_tenant_id
from tenants.errors import Refusal
from tenants.models import Usuario

MAX_NAME = 120
_SHOWN_IN_THE_BROWSER = {each.media_type for each in (conteudo.PNG, conteudo.JPEG, conteudo.WEBP)}


class AnexoField(forms.FileField):
    """Checks an upload by its content. Hand the cleaned file to `guardar_anexo`."""

    def __init__(self, *, accepted: Collection[Format] = PROOFS, **kwargs: Any) -> None:
        self.accepted = accepted
        limit = conteudo.size_limit(accepted)
        kwargs.setdefault("help_text", f"{conteudo.listed(accepted)}, até {limit // MB} MB.")
        super().__init__(**{"widget": forms.FileInput, **kwargs})

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"accept": ",".join(end for each in self.accepted for end in each.extensions)}

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value:
            try:
                conteudo.identify(value, value.name, self.accepted)
            except Refusal as refusal:
                raise forms.ValidationError(str(refusal), code="content") from refusal


def guardar_anexo(
    arquivo: File[Any], enviado_por: Usuario | None = None, accepted: Collection[Format] = PROOFS
) -> Anexo:
    """Stores the file for the órgão in force. Call it inside the operation that will point at it."""
    name = arquivo.name or "anexo"
    found = conteudo.identify(arquivo, name, accepted)
    anexo = Anexo(
        id=uuid4(),
        nome_arquivo=_honest_name(name, found),
        tipo_conteudo=found.media_type,
        hash_arquivo=sha256(arquivo),
        tamanho_bytes=arquivo.size,
        enviado_por=enviado_por,
    )
    path = f"anexos/{current_tenant_id()}/{anexo.id}{found.extensions[0]}"
    # Wrapped, or the storage would move a temporary upload away from a caller who still reads it.
    anexo.caminho_arquivo = default_storage.save(path, File(arquivo))
    anexo.save()
    arquivo.seek(0)
    return anexo


def _honest_name(name: str, found: Format) -> str:
    """No folders, no invisible characters, and an extension that tells what the content is."""
    visible = "".join(c for c in unicodedata.normalize("NFC", name) if c.isprintable() and c not in '<>:"|?*')
    path = PurePosixPath(visible.replace("\\", "/"))
    extension = path.suffix.lower() if path.suffix.lower() in found.extensions else found.extensions[0]
    stem = path.stem if path.suffix[1:].isalpha() else path.name
    return f"{stem.strip(' .')[:MAX_NAME] or 'anexo'}{extension}"


def file_response(stored: StoredFile, media_type: str) -> FileResponse:
    """For a view that has already decided who may have the file."""
    response = FileResponse(
        stored.open(),
        as_attachment=media_type not in _SHOWN_IN_THE_BROWSER,
        filename=stored.nome_arquivo,
        content_type=media_type,
    )
    response["X-Content-Type-Options"] = "nosniff"
    return response
