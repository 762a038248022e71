import resource
import sys
from contextlib import ExitStack, suppress
from typing import Any

from django.core.management.base import CommandParser
from tqdm import tqdm

from govprecos import command
from govprecos.licitacoes.importacao.arquivos import Relato, importar
from govprecos.licitacoes.importacao.contagem import MOTIVOS
from govprecos.licitacoes.importacao.fontes import ACEITOS
from govprecos.licitacoes.models import MotivoRetirada
from govprecos.planilhas import open_file
from tenants.formatting import count, number


class Command(command.Command):
    help = f"Importa arquivos de preços, também em .gz ou .zip: {ACEITOS}."
    in_background = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("arquivos", nargs="+", metavar="ARQUIVO")
        parser.add_argument("--simular", action="store_true", help="conta o que mudaria, sem gravar nada")
        parser.add_argument("--json", action="store_true", help="escreve o resultado em uma linha de JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        _permitir_muitos_arquivos()
        with ExitStack() as pilha:
            arquivos = [pilha.enter_context(open_file(caminho)) for caminho in options["arquivos"]]
            barra = _Barra(pilha)
            relato = importar(arquivos, simular=options["simular"], progresso=barra)
        if options["json"]:
            self.emit(relato.como_json())
        else:
            self._relatar(relato)

    def _relatar(self, relato: Relato) -> None:
        for nome, formato, contagem in relato.fontes:
            self.stdout.write(f"{nome} ({formato}): {count(contagem.lidas, 'linha lida', 'linhas lidas')}")
        total = relato.total
        linhas = [(total.novas, "Itens novos"), (total.atualizadas, "Itens atualizados")]
        linhas += [(total.cabecalhos, "Cabeçalhos de compra gravados")] if total.cabecalhos else []
        linhas += [(n, f"Ignoradas: {MOTIVOS[motivo]}") for motivo, n in total.ignoradas.most_common()]
        for quantas, rotulo in linhas:
            self.stdout.write(f"{number(quantas):>11}  {rotulo}")
        for motivo, quantas in total.retiradas.most_common():
            itens = count(quantas, "item guardado", "itens guardados")
            self.stdout.write(f"{itens} fora da busca: {MotivoRetirada(motivo).label}.")
        for aviso in total.avisos:
            self.stderr.write(f"Aviso: {aviso}", self.style.WARNING)
        if relato.simulado:
            self.stdout.write("Simulação: nada foi gravado.")


class _Barra:
    """Appears with the first batch, so that a refused file shows only its error."""

    def __init__(self, pilha: ExitStack) -> None:
        self.pilha = pilha
        self.barra: Any = None

    def __call__(self, lidos: int, total: int, nome: str) -> None:
        if self.barra is None:
            forma = "Importando {percentage:3.0f}% |{bar}| {elapsed}, faltam {remaining}"
            intervalo = 0.2 if sys.stderr.isatty() else 10
            self.barra = self.pilha.enter_context(tqdm(total=total, bar_format=forma, mininterval=intervalo))
        self.barra.update(lidos - self.barra.n)


def _permitir_muitos_arquivos() -> None:
    """All the files stay open, and a folder of saved replies may hold thousands."""
    atual, teto = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(atual, teto), teto))
