"""The base of every management command: errors in Portuguese, and JSON lines."""

import json
import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NoReturn
from uuid import UUID

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connections

from govprecos.priority import run_in_background
from tenants.backends import command_actor
from tenants.errors import Refusal
from tenants.models import Usuario

_ARGPARSE_MESSAGES = {
    r"the following arguments are required": "faltam os argumentos",
    r"unrecognized arguments": "argumentos desconhecidos",
    r"invalid choice: (.*) \(choose from": r"valor inválido: \1 (escolha entre",
    r"invalid \S+ value": "valor inválido",
    r"expected (at least )?one argument": "falta o valor",
    r"not allowed with argument": "não combina com",
    r"ambiguous option: (\S+) could match": r"opção ambígua: \1 pode ser",
    r"^argument ": "",
}


class Erro(CommandError):
    """Django prints the class's name before the message."""


class Command(BaseCommand):
    needs_database = True
    in_background = False  # runs at a low priority
    requires_system_checks = []

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)

        def error(message: str) -> NoReturn:
            for pattern, translation in _ARGPARSE_MESSAGES.items():
                message = re.sub(pattern, translation, message)
            if not parser.called_from_command_line:
                raise Erro(message)
            parser.exit(2, f"Erro: {message}. Veja: govprecos {subcommand} --help\n")

        parser.error = error  # type: ignore[method-assign]
        return parser

    def run_from_argv(self, argv: list[str]) -> None:
        if self.in_background:
            run_in_background()
            connections.close_all()  # a connection takes its priority as it opens
        super().run_from_argv(argv)

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise Erro(str(refusal)) from refusal

    def emit(self, value: Mapping[str, Any]) -> None:
        """One line of `--json` output."""
        self.stdout.write(json.dumps(value, ensure_ascii=False, default=_as_text))

    @staticmethod
    def add_actor_argument(parser: CommandParser) -> None:
        parser.add_argument(
            "--usuario",
            metavar="EMAIL",
            help="em nome de quem agir; dispensável quando a instalação tem um só órgão",
        )

    @staticmethod
    def actor(options: Mapping[str, Any]) -> Usuario:
        """The user that `--usuario` names, else the first admin of the installation's only órgão."""
        return command_actor(options["usuario"])


def _as_text(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, UUID):
        return str(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")
