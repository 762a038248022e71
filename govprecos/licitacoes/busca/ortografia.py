"""Mends a mistyped word against the words that the bank holds."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from string import ascii_lowercase
from typing import Protocol

from rapidfuzz import process
from rapidfuzz.distance import OSA

_SONS = [
    (re.compile(letras), som)
    for letras, som in (
        ("ph", "f"),
        ("[cs]h", "x"),
        ("(?<![ln])h", ""),
        ("[sx]?c(?=[eiy])|z", "s"),
        ("qu(?=[ei])|[qk]", "c"),
        ("g(?=[ei])", "j"),
        ("y", "i"),
        ("w", "v"),
        ("m(?![aeiou])", "n"),
        ("l(?![aeiouh])", "u"),
        (r"(.)(?=\1)", ""),
        ("s$", ""),
    )
]
# One letter tells sal from sala and bola from bolo: a word this short is mended only by its sound.
_CURTA = 4
_LONGA = 9
_MUITO_MAIS_COMUM = 10


class Vocabulario(Protocol):
    def frequencias(self, termos: Iterable[str]) -> Mapping[str, int]:
        """In how many prices each term occurs; terms that never do are left out."""

    def comecados_por(self, inicio: str) -> Mapping[str, int]:
        """The commonest words that start so."""


def som(palavra: str) -> str:
    """One spelling for words that sound alike."""
    for letras, troca in _SONS:
        palavra = letras.sub(troca, palavra)
    return palavra


def corrigir_todas(
    frequencias: Mapping[str, int], vocabulario: Vocabulario, *, ousar: bool
) -> dict[str, Collection[str]]:
    """What each word probably stands for. `ousar` also tries two slips, and a word left unfinished."""
    possiveis = {p: _a_um_toque(p) for p, vezes in frequencias.items() if len(p) >= (6 if vezes else _CURTA)}
    existentes = vocabulario.frequencias(chain.from_iterable(possiveis.values()))
    certas: dict[str, Collection[str]] = {}
    for palavra, suas in possiveis.items():
        vizinhas = {outra: vezes for outra, vezes in existentes.items() if outra in suas}
        if certa := _corrigir(palavra, frequencias[palavra], vizinhas, vocabulario, ousar):
            certas[palavra] = [certa]
        elif not frequencias[palavra]:
            certas[palavra] = _separar_coladas(palavra, vocabulario)
    return certas


def _corrigir(
    palavra: str, frequencia: int, vizinhas: Mapping[str, int], vocabulario: Vocabulario, ousar: bool
) -> str | None:
    if frequencia:
        # Buyers mistype too, so being in the bank does not make a word right.
        return _melhor(palavra, {v: n for v, n in vizinhas.items() if _suplanta(v, n / frequencia, palavra)})
    if len(palavra) == _CURTA:
        return _melhor(palavra, {v: n for v, n in vizinhas.items() if som(v) == som(palavra)})
    if vizinhas or not ousar:
        return _melhor(palavra, vizinhas)
    return _melhor(palavra, _distantes(palavra, vocabulario)) or _completar(palavra, vocabulario)


def _suplanta(vizinha: str, vezes_mais_comum: float, palavra: str) -> bool:
    if som(vizinha) == som(palavra):
        return vezes_mais_comum >= 3
    return len(palavra) >= 8 and vizinha[0] == palavra[0] and vezes_mais_comum >= _MUITO_MAIS_COMUM


def _a_um_toque(palavra: str) -> set[str]:
    cortes = [(palavra[:i], palavra[i:]) for i in range(len(palavra) + 1)]
    vizinhas = {a + b[1:] for a, b in cortes} | {a + b[1:2] + b[:1] + b[2:] for a, b in cortes}
    vizinhas |= {a + letra + resto for a, b in cortes for letra in ascii_lowercase for resto in (b, b[1:])}
    for uma, outra in (("ss", "c"), ("x", "ch"), ("f", "ph"), ("k", "qu")):
        vizinhas |= {palavra.replace(uma, outra, 1), palavra.replace(outra, uma, 1)}
    # Porta is not a slip for porto.
    return vizinhas - {palavra, palavra[:-1] + {"a": "o", "o": "a"}.get(palavra[-1], palavra[-1])}


def _distantes(palavra: str, vocabulario: Vocabulario) -> dict[str, int]:
    comuns: dict[str, int] = {}
    for inicio in {palavra[:2], som(palavra)[:2], f"h{palavra[0]}"}:
        comuns |= vocabulario.comecados_por(inicio)
    perto = process.extract(palavra, list(comuns), scorer=OSA.distance, score_cutoff=3, limit=30)
    return {
        outra: comuns[outra]
        for outra, toques, _ in perto
        if toques > 1 and OSA.distance(som(palavra), som(outra)) <= (2 if len(palavra) >= _LONGA else 0)
    }


def _completar(palavra: str, vocabulario: Vocabulario) -> str | None:
    inteiras = vocabulario.comecados_por(palavra)
    return max(inteiras, key=lambda inteira: (inteiras[inteira], inteira), default=None)


def _melhor(palavra: str, candidatas: Mapping[str, int]) -> str | None:
    def chance(outra: str) -> tuple[int, str]:
        mesmo_som, mesma_inicial = som(outra) == som(palavra), outra[0] == palavra[0]
        return candidatas[outra] * (20 if mesmo_som else 1) * (5 if mesma_inicial else 1), outra

    return max(candidatas, key=chance, default=None)


def _separar_coladas(palavra: str, vocabulario: Vocabulario) -> Collection[str]:
    """The two words of "papeltoalha"; nothing if the bank does not know both well."""
    pares = [(palavra[:i], palavra[i:]) for i in range(4, len(palavra) - 3)]
    vezes = vocabulario.frequencias(parte for par in pares for parte in par)
    par = max(pares, key=lambda par: min(vezes.get(parte, 0) for parte in par), default=())
    return par if all(vezes.get(parte, 0) >= 3 for parte in par) else ()
