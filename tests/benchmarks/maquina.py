"""How much a shared virtual machine disturbed a measurement."""

from pathlib import Path


def _tiques():
    por_tipo = [int(n) for n in Path("/proc/stat").read_text().split()[1:9]]
    return sum(por_tipo), por_tipo[-1]


def medidor_de_roubo():
    """Returns a function that gives the share of the processors' time that the host has taken since."""
    total_antes, roubados_antes = _tiques()

    def roubado():
        total, roubados = _tiques()
        return (roubados - roubados_antes) / max(total - total_antes, 1)

    return roubado
