"""What one unit of supply holds, read from the unit column and from the description."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from govprecos.licitacoes.busca.palavras import conjunto_de, dobrar
from govprecos.licitacoes.busca.termos import nucleo_de
from govprecos.licitacoes.unidades.vocabulario import (
    COMPRIMENTO,
    CONTAGEM,
    DOSES,
    FOLHAS,
    MASSA,
    UNIDADE,
    VOLUME,
    Classe,
    Palavra,
    palavra,
    palavra_cortada,
)

Conteudo = dict[str, Decimal]

MAX_DESCRICAO = 2000
MAX_COLUNA = 120

# These and _NUMERO open with a character and then look behind it, which lets `re` skip through a long text.
_EXPRESSOES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"m(?<=\bm)(?:etros?|ts?) (?:cubicos?|3\b)", "m3"),
        (r"m(?<=\bm)(?:etros?|ts?) (?:quadrados?|2\b)", "m2"),
        (r"fr(?<=\bfr)(?:ascos?)?[ ./-]{1,3}(?:ampolas?|amp)\b", "frascoampola"),
        (r"c/(?<=\bc/)", " com "),
    )
]
_SEM_UNIDADE = re.compile(r"sem unidade|nao (?:informad|se aplica)|^(?:null|none|nan|n/?[ad])$")
_POR_PERIODO = re.compile(r"([a-z]+[23]?) ?(?:x|/| por ) ?(mes|dia|hora|h|km)")
_NUMERO = r"\d(?<![\d.,]\d)(?!(?<=\bm[23])(?!\d))\d{0,6}(?:[.,]\d{1,6}){0,2}(?![.,]?\d)"
_PALAVRA = r"m[23](?!\d)|[a-z]+"
_TOKEN = re.compile(rf"({_NUMERO})|({_PALAVRA})")
_MILHARES = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})*\.\d\d0(?:,\d+)?")

# A number and what it counts; "12 frascos de 1 L" and "6 x 2 L" also say what each piece holds.
_QUANTIA = re.compile(
    rf"""(?P<numero>{_NUMERO})(?:[ ]?\([a-z ]+\))?[ ]?(?:(?!x[ \d])(?P<palavra>{_PALAVRA}))?
    (?:\.?[ ]?(?:de|com|x)[ ]?(?P<numero_cada>{_NUMERO})[ ]?(?P<palavra_cada>{_PALAVRA}))?
    (?P<depois>[ ]?(?:/[ ]?(?:\d|m[l2]?\b|g\b|kg|l\b|cm|dose|h\b|min)|%|x[ ]?\d|(?:a|ou)[ ]\d))?""",
    re.VERBOSE,
)
_LIGACOES = conjunto_de(
    "com de contendo cotendo c no minimo aproximadamente aprox plastico plastica primaria individual "
    "gotejador gotas conta vidro ambar original lacrado lacrada resistente transparente atoxico atoxica pet"
)
_PESO_LIQUIDO = re.compile(r"(?:peso|conteudo|volume) liquido(?: de)?\W{0,3}$")
_CAPACIDADE = re.compile(r"(?:capacidade|gramatura|suporta|carga|porcao|cada|ate)\b[a-z :.]{0,22}$|\bpara $")
_RAZAO_OU_FAIXA = re.compile(r"(?:\d|m?g|ui) ?/ ?$|\d ?(?:[a-z]+ )?(?:a|ou) $")
_FORMA = re.compile(r"\b(comprimido|capsula|dragea|frascoampola|ampola|bisnaga|frasco|resma)s?\b")
# In running text these are more often something else: a catalogue code, a grade, a gauge.
_AMBIGUAS = frozenset(
    {"br", "am", "ser", "cap", "bis", "u", "t", "h", "ha", "pr", "item", "mil", "cp", "comp"}
)
# Their descriptions list the packs of their parts.
_SORTIDOS = frozenset({"kit", "cesta", "conjunto", "jogo"})
_NAO_CONTADAS = re.compile(r"mese|dias|anos|mic|mil|cent|pol|watt|volt|grau|camada|dobra|fio|divis")
_CONTEUDOS = (MASSA, VOLUME, COMPRIMENTO, FOLHAS, DOSES, CONTAGEM)


@dataclass(frozen=True)
class Unidade:
    palavra: Palavra | None = None
    """None where neither the column nor the description names a known unit."""
    conteudo: Conteudo = field(default_factory=dict)
    """How much one unit holds, by grandeza, where that is stated."""
    peca: Palavra | None = None
    """What a pack counts: the `comprimido` of a box of 30."""
    medidas: Conteudo = field(default_factory=dict)
    """Measures that stand alone in the description: the content of rice, but the capacity of a bucket."""
    coluna: str = ""
    """The unit column, folded; empty where the unit was read from the description alone."""
    duvida: Decimal | None = None
    """The column says "unidade" and the description a pack of this many: the price may be of either."""

    def __hash__(self) -> int:
        return hash((self.palavra, self.coluna, frozenset(self.conteudo.items() | self.medidas.items())))

    @property
    def classe(self) -> Classe | None:
        return self.palavra.classe if self.palavra else None


@lru_cache(maxsize=20_000)
def ler_unidade(unidade: str | None, descricao: str | None = "") -> Unidade:
    """The column has the last word; the description fills in what it leaves open."""
    coluna = _ler_coluna(unidade or "")
    if coluna.classe is Classe.MEDIDA or (coluna.coluna and not coluna.palavra):
        return coluna
    if coluna.conteudo.keys() - {CONTAGEM} or coluna.conteudo.get(CONTAGEM, 1) != 1:
        return coluna
    produto = nucleo_de(descricao or "")
    if produto in _SORTIDOS:
        return coluna
    texto = _preparar((descricao or "")[:MAX_DESCRICAO])
    embalagens, medidas = _ler_descricao(texto, palavra(produto))
    forma = palavra(achada[1]) if (achada := _FORMA.search(texto)) else None
    if not coluna.palavra:
        return replace(embalagens[0] if embalagens else _simples(forma), medidas=medidas)
    if coluna.palavra is UNIDADE and forma and not embalagens:
        coluna = replace(_simples(forma), coluna=coluna.coluna)
    return replace(_completar(coluna, embalagens), medidas=medidas)


def _completar(coluna: Unidade, embalagens: list[Unidade]) -> Unidade:
    """Takes the size from the pack in the description that can be the one the column names."""
    for embalagem in sorted(embalagens, key=lambda embalagem: embalagem.palavra != coluna.palavra):
        pecas = embalagem.conteudo.get(CONTAGEM, Decimal(1))
        if coluna.classe is Classe.EMBALAGEM or embalagem.palavra == coluna.palavra:
            return replace(coluna, conteudo=embalagem.conteudo, peca=embalagem.peca)
        if coluna.classe is Classe.AVULSA and pecas != 1:
            return replace(coluna, duvida=pecas)
        if coluna.classe is not Classe.PECA:
            return replace(
                coluna, conteudo={g: q / pecas for g, q in embalagem.conteudo.items()} | coluna.conteudo
            )
    return coluna


def _preparar(texto: str) -> str:
    texto = dobrar(texto)
    for pattern, replacement in _EXPRESSOES:
        texto = pattern.sub(replacement, texto)
    return " ".join(texto.split())


def _numero(escrito: str) -> Decimal:
    """A point marks thousands in 5.000 and decimals in 5000.0 or 3.785. Zero for a code."""
    if _MILHARES.fullmatch(escrito):
        escrito = escrito.replace(".", "")
    escrito = escrito.replace(",", ".")
    return Decimal(escrito if escrito.count(".") < 2 else 0)


def _simples(nome: Palavra | None) -> Unidade:
    if nome is None or nome.classe is Classe.EMBALAGEM:
        return Unidade(nome)
    return Unidade(nome, {nome.grandeza: nome.quantia})


def _cheia(nome: Palavra, numero: Decimal, de: Palavra, cada: Conteudo | None = None) -> Unidade:
    """A pack that holds `numero` of `de`."""
    conteudo = {grandeza: numero * quantia for grandeza, quantia in (cada or {}).items()}
    conteudo[de.grandeza] = numero * de.quantia
    if nome.classe is not Classe.MEDIDA:
        conteudo.setdefault(CONTAGEM, Decimal(1))
    return Unidade(nome, conteudo, de if de.familia else None)


@lru_cache(maxsize=5000)
def _ler_coluna(unidade: str) -> Unidade:
    texto = _preparar(unidade[:MAX_COLUNA])
    if _SEM_UNIDADE.search(texto) or not re.search("[a-z]", texto):
        return Unidade()
    if (composta := _POR_PERIODO.fullmatch(texto)) and (base := palavra(composta[1])):
        nome = f"{base.nome} por {(palavra(composta[2]) or base).nome}"
        return replace(_simples(Palavra(nome, Classe.MEDIDA, nome)), coluna=texto)
    return replace(_ler_palavras(texto), coluna=texto)


def _ler_palavras(texto: str) -> Unidade:
    """`[pack] [number] [measure]`, as in CAIXA 100.0 UNIDADES, CX C/12, SC25KG or 310ML."""
    quantia = _QUANTIA.search(texto)
    antes = re.findall(_PALAVRA, texto[: quantia.start()] if quantia else texto)
    nome = next(filter(None, (palavra(grafia) or palavra_cortada(grafia) for grafia in antes)), None)
    if quantia is None or not (numero := _numero(quantia["numero"])):
        return _simples(nome)
    grafia = quantia["palavra"] or ""
    de = palavra(grafia) or palavra_cortada(grafia) or (None if grafia else UNIDADE)
    if de is None:
        return Unidade()
    if numero == 1 and not quantia["numero_cada"]:
        if nome and de is UNIDADE and nome.classe is not Classe.EMBALAGEM:
            return _simples(nome)
        if nome in (None, UNIDADE) or de.grandeza in (CONTAGEM, FOLHAS):
            return _simples(de)
    if nome is None or nome.classe is Classe.MEDIDA:
        nome = palavra("embalagem") or UNIDADE
    return _cheia(nome, numero, de, _cada(quantia, de))


def _cada(quantia: re.Match[str], de: Palavra) -> Conteudo:
    medida = palavra(quantia["palavra_cada"] or "")
    if (
        de.grandeza != CONTAGEM
        or medida is None
        or medida.grandeza not in (MASSA, VOLUME, COMPRIMENTO, FOLHAS)
    ):
        return {}
    numero = _numero(quantia["numero_cada"])
    return {medida.grandeza: numero * medida.quantia} if numero and medida.nome not in ("mg", "cm") else {}


def _ler_descricao(texto: str, produto: Palavra | None) -> tuple[list[Unidade], Conteudo]:
    """The packs that the text declares, and the measures that it gives once and unattached."""
    embalagens: list[Unidade] = []
    soltas: dict[str, set[Decimal]] = {}
    for quantia, numero, de, antes in _quantias(texto):
        nome = _embalagem_antes(antes, de, quantia["palavra"] or "")
        if nome is produto and (de is None or de.grandeza == VOLUME):
            nome = None  # a syringe of 10 ml, or a box with 4 drawers, is the product itself
        if nome and de is UNIDADE and numero == 1:
            embalagens.append(_simples(UNIDADE))
        elif nome and (de or nome.classe is Classe.EMBALAGEM):
            embalagens.append(_cheia(nome, numero, de or UNIDADE, _cada(quantia, de or UNIDADE)))
        elif de and de.grandeza != CONTAGEM and not _CAPACIDADE.search(antes):
            soltas.setdefault(de.grandeza, set()).add(numero * de.quantia)
    if FOLHAS in soltas or "papel" in texto[:40]:
        soltas.pop(MASSA, None)  # paper is named by its grammage
    return embalagens, {grandeza: min(valores) for grandeza, valores in soltas.items() if len(valores) == 1}


def _quantias(texto: str) -> Iterator[tuple[re.Match[str], Decimal, Palavra | None, str]]:
    """Numbers that can be a content: no dose, concentration, range, thickness or code."""
    position = 0
    while quantia := _QUANTIA.search(texto, position):
        position = quantia.end("numero")
        antes = texto[max(0, quantia.start() - 60) : quantia.start()]
        grafia = quantia["palavra"] or ""
        de = None if grafia in _AMBIGUAS - {"cp", "comp", "cap"} else palavra(grafia)
        numero = _numero(quantia["numero"])
        if not numero or quantia["depois"]:
            continue
        if de and (
            de.grandeza not in _CONTEUDOS or de.nome in ("mg", "cm", "km") or de.classe is Classe.EMBALAGEM
        ):
            continue
        if (de is None or de.grandeza == CONTAGEM) and numero % 1:
            continue
        if (de is None and not _conta_pecas(antes, grafia)) or _RAZAO_OU_FAIXA.search(antes):
            continue
        if _cada(quantia, de or UNIDADE):
            position = quantia.end()
        yield quantia, numero, de, antes


def _conta_pecas(antes: str, grafia: str) -> bool:
    """As in "cx/100" or "caixa com 12 lápis", but not in "caixa com 12 mm"."""
    medida = len(grafia) in (1, 2, 3) or _NAO_CONTADAS.match(grafia)
    return not medida and bool(re.search(r"(?:com|contendo|cx|pct) ?/? ?$", antes))


def _embalagem_antes(antes: str, de: Palavra | None, contado: str) -> Palavra | None:
    """The pack that the words before a quantity name: "pacote plástico com no mínimo"."""
    if _PESO_LIQUIDO.search(antes):
        return palavra("embalagem")
    grafias = [grafia or numero for numero, grafia in _TOKEN.findall(antes)]
    for grafia in reversed(grafias):
        nome = None if grafia in _AMBIGUAS else palavra(grafia)
        if nome and nome.classe in (Classe.EMBALAGEM, Classe.RECIPIENTE):
            return nome
        if grafia not in _LIGACOES:
            break
    # "Com 100 unidades" declares a pack without naming it; "com 120 peças" describes one toy.
    contadas = de is not None and (contado.startswith("un") or de.familia == "oral")
    return palavra("embalagem") if contadas else None
