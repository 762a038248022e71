"""From a description to its search terms, and to the noun that it is about. Pure, and fast.

A change here changes what is stored: existing banks then need `govprecos reindexar_busca`.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from govprecos.licitacoes.busca.medidas import MEDIDA, UNIDADE, termos_da_medida
from govprecos.licitacoes.busca.palavras import conjunto_de, dobrar, termo_da_palavra

COMBINACAO = "+"
NEGACAO = "!"

# What comes later in a description is boilerplate; the limits also keep an index entry small.
_CARACTERES_LIDOS = 700
_MAIS_TERMOS = 48
_MAIOR_TERMO = 30

_RESERVA = r"principal|reservada|exclusiv[oa]|ampla|concorrencia|participacao|disputa|micro ?empresas?|me|epp"
_PREFIXO = re.compile(
    rf"""(?:[^a-z0-9]++
      | \d[\d.,]*+(?![ ]?{UNIDADE}|[ ]?x[ ]?\d|/\d)
      | (?:lote|item|grupo|cod|codigo|catmat|catser|id|br)(?=[^a-z]*\d)
      | (?:lote[ ]unico|cotas?|{_RESERVA})\b(?:[ ](?:para|de|e)\b)?
      | (?:aquisicao|fornecimento|compra|registro[ ]de[ ]precos?|pacotes?|pares|par|resmas?|fardos?)[ ]de\b
      | (?:caixa|pacote|cx|pct|fardo)[ ](?:com|c/)[ ]?\d+(?:[ ]?un[a-z]*)?(?:[ ]de\b)?
      | (?:medicamento|descricao|especificacao|produto|objeto|nome)[ ]?[:-]
    )*(?=.*?[a-z]{{2}})""",
    re.VERBOSE,
)
_SEM = r"(?:sem (?:adicao de )?|nao[ -](?:conte(?:m|r|ndo) )?|s/ ?|isent[oa]s? de )"
_COMPOSTA = (
    r"(?:anti|auto|semi|multi|perfuro|naso|oro|endo|intra|hipo|hiper)[ -](?!para|com)[a-z]{4,}"
    r"|m[ai]cro[ -](?:gota|onda|fibra|computador|poros|onibus)[a-z]*"
)
_TRECHO = re.compile(
    rf"(?=[sni]){_SEM}[a-z]+|[cp]/|{_COMPOSTA}|[a-z]{{4,}}"
    rf"|[a-z]{{1,3}}(?:-?\d{{1,4}}(?![\d.,/]?\d| ?{UNIDADE}|x\d))?|(?=\d)(?:{MEDIDA})|\+"
)
_JUNCAO = re.compile(r"[ -]([rs]?)")
_NEGADA = re.compile(rf"{_SEM}([a-z]+)")
_CODIGO = re.compile(r"([a-z]+)-?(\d+)")

# "Cloridrato de metformina" is about metformina, but "sulfato de magnésio" is about the salt itself.
SAIS = conjunto_de(
    """acetato benzoato besilato bissulfato bitartarato brometo bromidrato butilbrometo cilexetila cipionato
    citrato cloridrato decanoato dicloridrato digliconato digluconato dimesilato dinitrato dipropionato
    enantato fosfato fumarato furoato gliconato gluconato hemifumarato hemitartarato hiclato lactato maleato
    mesilato metilsulfato mononitrato nitrato oxalato pamoato propionato succinato sulfato tartarato
    trometamol valerato xinafoato"""
)
_MINERAIS = conjunto_de(
    "aluminio amonio bario calcio cobre ferro ferroso magnesio potassio prata sodio zinco"
)
# Catalogue classes that name the product in an attribute: "Fruta, tipo: banana".
_CLASSES = conjunto_de("condimento conexao embutido fruta legume leguminosa verdura hortalica")
_ESPECIE = re.compile(r"\b(?:tipo|variedade) ?\d?: ?([a-z]{2,})")


class Analise(NamedTuple):
    nucleo: str
    """The noun that the description is about; empty if it has no word."""
    termos: tuple[str, ...]
    """In order, once each: singular words, measures (`500mg`), denials (`!agulha`) and `+`."""


def analisar(descricao: str) -> Analise:
    texto = sem_prefixo(descricao)
    todos = chain.from_iterable(map(termos_do_trecho, _TRECHO.findall(texto)))
    termos = tuple(dict.fromkeys(todos))[:_MAIS_TERMOS]
    return Analise(_nucleo(termos, texto), termos)


def nucleo_de(descricao: str) -> str:
    """The noun that `analisar` gives, reading no further than it takes."""
    texto = sem_prefixo(descricao)
    return _nucleo(islice(_um_a_um(texto), _MAIS_TERMOS), texto)


def _um_a_um(texto: str) -> Iterator[str]:
    vistos = set()
    for trecho in _TRECHO.finditer(texto):
        for termo in termos_do_trecho(trecho[0]):
            if termo not in vistos:
                vistos.add(termo)
                yield termo


def _nucleo(termos: Iterable[str], texto: str) -> str:
    nucleo = achar_nucleo(termos)
    if nucleo in _CLASSES and (especie := _ESPECIE.search(texto)):
        return termo_da_palavra(especie[1])[:_MAIOR_TERMO] or nucleo
    return nucleo


def colunas_de_busca(descricao: str) -> tuple[str, str]:
    """The values of `busca_nucleo` and `busca_termos`. Every term has a space on each side."""
    nucleo, termos = analisar(descricao)
    return nucleo, f" {' '.join(termos)} "


def sem_prefixo(descricao: str) -> str:
    """The folded text after its lot, code and quota."""
    texto = dobrar(descricao[:_CARACTERES_LIDOS])
    prefixo = _PREFIXO.match(texto)
    if prefixo:
        texto = texto[prefixo.end() :]
    # Many systems glue the title to a repetition of itself: "álcool 1 litroálcool 1 litro".
    inicio = texto[:8]
    return texto.replace(inicio, f" {inicio}").lstrip() if len(inicio) == 8 and " " in texto else texto


def trechos(texto_dobrado: str) -> list[str]:
    """Words, measures and denials, as written."""
    return _TRECHO.findall(texto_dobrado)


@lru_cache(maxsize=100_000)
def termos_do_trecho(trecho: str) -> tuple[str, ...]:
    termos: tuple[str, ...]
    if trecho[0].isdigit():
        termos = termos_da_medida(trecho)
    elif negada := _NEGADA.fullmatch(trecho):
        termos = (NEGACAO + (termo_da_palavra(negada[1]) or negada[1]),)
    elif codigo := _CODIGO.fullmatch(trecho):
        letras, numero = codigo.groups()
        # A4 and PFF2 are names, whereas N12 and DN100 are numbers.
        e_nome = letras == "a" or codigo[0] == "n95" or termo_da_palavra(letras) == letras
        termos = (letras + numero,) if e_nome else termos_da_medida(numero)
    else:
        # Anti-séptico is now spelt antisséptico.
        termos = () if trecho[-1] == "/" else (termo_da_palavra(_JUNCAO.sub(r"\1\1", trecho)),)
    return tuple(termo for termo in termos if 0 < len(termo) <= _MAIOR_TERMO)


def achar_nucleo(termos: Iterable[str]) -> str:
    palavras = (termo for termo in termos if len(termo) > 1 and termo.isalpha())
    nucleo, seguinte = next(palavras, ""), next(palavras, "")
    if nucleo == "solucao" and (seguinte in SAIS or seguinte in ("cloreto", "glicose", "ringer")):
        nucleo, seguinte = seguinte, next(palavras, "")
    return seguinte if nucleo in SAIS and seguinte and seguinte not in _MINERAIS else nucleo
