"""Reads what the user typed: the product, its attributes, the words to leave out, the slips."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from govprecos.licitacoes.busca.conceitos import Conceito, conceito_de_medida, grafias, subentendido
from govprecos.licitacoes.busca.medidas import primeiro_numero
from govprecos.licitacoes.busca.ortografia import Vocabulario, corrigir_todas
from govprecos.licitacoes.busca.palavras import dobrar
from govprecos.licitacoes.busca.sinonimos import Forma, Sinonimos, forma_de
from govprecos.licitacoes.busca.termos import (
    COMBINACAO,
    NEGACAO,
    achar_nucleo,
    nucleo_de,
    sem_prefixo,
    termos_do_trecho,
    trechos,
)

_MAIS_CONCEITOS = 16
_MAIS_CORRECOES = 4
_EXCLUSAO = re.compile(r'(?<!\S)(?:-|exceto\s+)(?:"([^"]+)"|([^\W_][^\s"]*))', re.IGNORECASE)
_ENTRE_ASPAS = re.compile(r'["“]([^"“”]+)["”]')
_PREPOSICOES = ("de", "da", "do", "para", "p/", "com", "c/", "em")
_CODIGO = re.compile(r"([a-z]+)(\d+)")


class Correcao(NamedTuple):
    digitado: str
    corrigido: str


class _Trecho(NamedTuple):
    escrito: str
    termos: Forma
    substantivo: bool = False
    digitado: str = ""
    """The term before it was mended."""

    @property
    def termo(self) -> str:
        return self.termos[0]


@dataclass(frozen=True)
class Consulta:
    conceitos: tuple[Conceito, ...] = ()
    """The product first, then its attributes in the order typed."""
    nucleos: tuple[str, ...] = ()
    """The nouns that a description of the product may be about."""
    excluidos: tuple[Conceito, ...] = ()
    correcoes: tuple[Correcao, ...] = ()
    combinada: bool = False
    abertura: str = ""
    """The term typed first."""

    @property
    def termos(self) -> list[str]:
        """All that a match may have, as the vocabulary names it."""
        formas = (forma for conceito in self.conceitos for forma in conceito.formas + conceito.fracas)
        return [*chain.from_iterable(formas), *(f"^{nucleo}" for nucleo in self.nucleos)]


def separar_exclusoes(texto: str) -> tuple[str, list[str]]:
    """`luva -nitrílica` is `luva`, leaving out `nitrílica`."""
    return _EXCLUSAO.sub(" ", texto), [frase or palavra for frase, palavra in _EXCLUSAO.findall(texto)]


def interpretar(
    texto: str, excluir: list[str], vocabulario: Vocabulario, sinonimos: Sinonimos, *, ousar: bool = True
) -> Consulta:
    lidos = list(_ler(texto))
    combinada = any(trecho.termo == COMBINACAO for trecho in lidos)
    lidos = [trecho for trecho in lidos if trecho.termo != COMBINACAO][:_MAIS_CONCEITOS]
    literais = {termo for frase in _ENTRE_ASPAS.findall(texto) for termo in forma_de(frase)}
    intocaveis = literais | sinonimos.termos
    palavras = [trecho.termo for trecho in lidos if trecho.termo.isalpha() and trecho.termo not in intocaveis]
    consulta = _montar(lidos, nucleo_de(texto), sinonimos)
    # Most texts need no mending, so what the search will ask of the vocabulary comes in the same trip.
    frequencias = _frequencias_com_grafias(palavras, vocabulario, tambem=consulta.termos)
    mendados, correcoes = _corrigir(lidos, _suspeitas(palavras, frequencias), vocabulario, ousar)
    if correcoes:
        consulta = _montar(mendados, "", sinonimos)
    excluidos = [c for frase in excluir[:_MAIS_CONCEITOS] for c in _exclusao(frase, sinonimos)]
    return replace(consulta, excluidos=tuple(excluidos), correcoes=correcoes, combinada=combinada)


def _montar(lidos: list[_Trecho], nucleo: str, sinonimos: Sinonimos) -> Consulta:
    if not any(trecho.termo == nucleo for trecho in lidos):
        nucleo = achar_nucleo(trecho.termo for trecho in lidos)
    conceitos = sorted(_conceitos(lidos, nucleo, sinonimos), key=lambda c: nucleo not in c.formas[0])
    nucleos = [achar_nucleo(forma) for forma in conceitos[0].formas] if nucleo else []
    return Consulta(
        conceitos=tuple(conceitos),
        nucleos=tuple(dict.fromkeys(filter(None, nucleos))),
        abertura=lidos[0].termo if lidos else "",
    )


def _ler(texto: str) -> Iterator[_Trecho]:
    acentuadas = {dobrar(palavra): palavra.lower() for palavra in re.findall(r"[^\W\d_]+", texto)}
    vistos, anterior = set(), ""
    for trecho in trechos(sem_prefixo(texto)):
        termos = termos_do_trecho(trecho)
        if termos and termos[0] not in vistos:
            vistos.add(termos[0])
            escrito = " ".join(acentuadas.get(palavra, palavra) for palavra in trecho.split())
            yield _Trecho(escrito, termos, anterior in _PREPOSICOES)
        anterior = trecho


def _corrigir(
    lidos: list[_Trecho], suspeitas: Mapping[str, int], vocabulario: Vocabulario, ousar: bool
) -> tuple[list[_Trecho], tuple[Correcao, ...]]:
    certas = corrigir_todas(suspeitas, vocabulario, ousar=ousar)
    mendados, correcoes = [], []
    for trecho in lidos:
        if suas := certas.get(trecho.termo, ()):
            correcoes.append(Correcao(trecho.escrito, " ".join(suas)))
        mendados += [_Trecho(c, (c,), trecho.substantivo, trecho.termo) for c in suas] or [trecho]
    return mendados, tuple(correcoes)


def _suspeitas(palavras: list[str], frequencias: Mapping[str, int]) -> dict[str, int]:
    raras = sorted(palavras, key=frequencias.__getitem__)[:_MAIS_CORRECOES]
    return {palavra: frequencias[palavra] for palavra in raras if not subentendido(palavra)}


def _frequencias_com_grafias(
    palavras: list[str], vocabulario: Vocabulario, *, tambem: list[str]
) -> Mapping[str, int]:
    iguais = {palavra: [palavra, *grafias(palavra, flexiona=True)] for palavra in palavras}
    vezes = vocabulario.frequencias(chain(tambem, *iguais.values()))
    return {palavra: sum(vezes.get(grafia, 0) for grafia in todas) for palavra, todas in iguais.items()}


def _conceitos(lidos: list[_Trecho], nucleo: str, sinonimos: Sinonimos) -> Iterator[Conceito]:
    contexto = {trecho.termo for trecho in lidos}
    restantes = list(lidos)
    while restantes:
        posicao = len(lidos) - len(restantes)
        expressao = sinonimos.expressao_em([trecho.termo for trecho in restantes]) or restantes[0].termos[:1]
        seus = [trecho for trecho in restantes if trecho.termo in expressao]
        restantes = [trecho for trecho in restantes if trecho.termo not in expressao]
        if len(seus) == 1 and expressao[0][0].isdigit():
            escrito = seus[0].escrito
            conceito = conceito_de_medida(escrito, seus[0].termos, primeiro_numero(escrito), contexto)
        else:
            conceito = _conceito_de_palavras(seus, nucleo)
        outras = tuple(sinonimos.iguais(expressao))
        yield replace(
            conceito,
            formas=conceito.formas + outras,
            sinonimos=conceito.sinonimos + outras,
            # What is typed first matters most.
            peso=conceito.peso / (1 + posicao / 6),
        )


def _conceito_de_palavras(seus: list[_Trecho], nucleo: str) -> Conceito:
    propria = tuple(trecho.termo for trecho in seus)
    formas, erradas = [propria], []
    for i, trecho in enumerate(seus):
        flexiona = not trecho.substantivo and trecho.termo != nucleo
        antes, depois = propria[:i], propria[i + 1 :]
        formas += [(*antes, grafia, *depois) for grafia in grafias(trecho.termo, flexiona=flexiona)]
        if codigo := _CODIGO.fullmatch(trecho.termo):
            formas.append((*antes, *codigo.groups(), *depois))
        if trecho.digitado:
            erradas.append((*antes, trecho.digitado, *depois))
    escrito = " ".join(trecho.escrito for trecho in seus)
    if len(seus) == 1 and propria[0] != nucleo and subentendido(propria[0]):
        peso = 1 if propria[0].startswith(NEGACAO) else 0.5
        return Conceito(escrito, tuple(formas), fracas=((),), peso=peso)
    return Conceito(escrito, (*formas, *erradas), sinonimos=tuple(erradas))


def _exclusao(frase: str, sinonimos: Sinonimos) -> Iterator[Conceito]:
    if lidos := list(_ler(frase)):
        conceito = _conceito_de_palavras(lidos, nucleo="")
        yield Conceito(frase, conceito.formas + tuple(sinonimos.iguais(conceito.formas[0])))
