from typing import TYPE_CHECKING, Any

from django.apps import AppConfig

from govprecos.projetos.sinais import projeto_finalizado

if TYPE_CHECKING:
    from govprecos.projetos.models import Projeto
    from tenants.models import Usuario


class RelatoriosConfig(AppConfig):
    name = "govprecos.projetos.relatorios"

    def ready(self) -> None:
        projeto_finalizado.connect(solicitar_documentos)


def solicitar_documentos(ator: "Usuario", projeto: "Projeto", **signal: Any) -> None:
    """Queued with the finalising transaction, so that auditors, who cannot issue, always have them."""
    from govprecos.documentos.models import Tipo
    from govprecos.documentos.tasks import solicitar

    solicitar(ator, "relatorio_de_precos", projeto)
    solicitar(ator, "mapa_de_precos", projeto, Tipo.XLSX)
