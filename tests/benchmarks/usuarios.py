"""The towns and the simulated people of the load benchmark."""

import random
import re
import time
from dataclasses import dataclass, field
from decimal import Decimal

import httpx
from brutils import generate_cnpj

from govprecos.projetos.itens import DadosDoItem, adicionar_itens
from tenants.context import acting_as, platform_access
from tenants.models import Tenant
from tests.support.cast import PASSWORD, Cast, make_user
from tests.support.inspecoes import make_canteiro
from tests.support.projetos import make_projeto

UFS = ("MG", "SP", "BA", "RS", "PR", "GO", "PE", "SC", "CE", "PA")
_MARCA = re.compile(r"Cidade\d+x")  # in the name of every órgão, project and obra
_LIVRE = re.compile(r'name="vincular" value="([\da-f-]{36})"')
_SEM_RESPOSTA = re.compile(r'id="conforme-([\da-f-]{36})" name="status"')


@dataclass
class Pessoa:
    email: str
    marca: str
    projeto: str
    itens: list[str]
    obra: str
    fichas: list[str]  # shared with the colleagues, so that they write to the same obra


def make_orgao(numero, pessoas, textos):
    """An órgão with one obra, and a project for each of its people. Returns its admin and them."""
    marca, sorte = f"Cidade{numero}x", random.Random(numero)
    with platform_access():
        tenant = Tenant.objects.create(
            cnpj=generate_cnpj(), nome=f"Prefeitura de {marca}", uf=UFS[numero % len(UFS)], municipio=marca
        )
    admin = make_user(tenant, f"admin{numero}", "admin")
    equipe = [make_user(tenant, f"operador{numero}-{n}") for n in range(pessoas)]
    cast = Cast(tenant, admin, equipe[0], None, None, None)
    canteiro = make_canteiro(cast, 10, 50, 8, nome=f"Escola de {marca}", fiscais=equipe)
    obra = f"/obras/{canteiro.obra.pk}/"
    fichas = [f"{obra}unidades/{unidade}/fichas/{servico}/" for servico, unidade in canteiro.todas()]
    feitas = []
    for n, usuario in enumerate(equipe):
        with acting_as(usuario):
            projeto = make_projeto(usuario, nome=f"Compras de {marca}")
            dados = [DadosDoItem(texto, Decimal(10), "UN") for texto in sorte.sample(textos, 50)]
            itens = [item.get_absolute_url() for item in adicionar_itens(usuario, projeto, dados)]
        feitas.append(
            Pessoa(usuario.email, marca, projeto.get_absolute_url(), itens, obra, fichas[n::pessoas])
        )
    return admin, feitas


@dataclass
class Registro:
    tempos: list[tuple[str, float]] = field(default_factory=list)  # the act, and its milliseconds
    falhas: list[str] = field(default_factory=list)
    roubado: float = 0  # the share of the processors' time that the host took meanwhile

    def quantos(self, ato):
        return sum(nome == ato for nome, _ in self.tempos)


class Navegador:
    """One person at work. Each `yield` of their routines is a pause to read the screen."""

    def __init__(self, url, pessoa, alheia, textos, semente):
        self.http = httpx.Client(base_url=url, timeout=60, trust_env=False)
        self.pessoa, self.alheia, self.textos = pessoa, alheia, textos
        self.sorte = random.Random(semente)
        self.registro = Registro()
        self.passos = self._expediente()

    def entrar(self):
        self.http.get("/entrar/")
        self._pedir("log in", "/entrar/", {"username": self.pessoa.email, "password": PASSWORD}, status=302)

    def trabalhar(self, registro, segundos, pausa):
        self.registro, fim = registro, time.monotonic() + segundos
        while (espera := self.sorte.uniform(0, 2 * pausa)) < fim - time.monotonic():
            time.sleep(espera)
            try:
                next(self.passos)
            except (httpx.HTTPError, AssertionError) as falha:
                registro.falhas.append(repr(falha))
                self.passos = self._expediente()

    def _expediente(self):
        rotinas = [self._cotar, self._pesquisar, self._inspecionar]
        while True:
            yield from self.sorte.choice(rotinas)()

    def _cotar(self):
        yield self._pedir("search page", f"/precos/?{httpx.QueryParams(q=self.sorte.choice(self.textos))}")
        alheio = self.sorte.choice([self.alheia.projeto, self.alheia.itens[0], self.alheia.fichas[0]])
        self._pedir("another órgão's page", alheio, status=404)
        yield self._pedir("home page", "/")

    def _pesquisar(self):
        yield self._pedir("project page", self.pessoa.projeto)
        item = self.sorte.choice(self.pessoa.itens)
        pagina = self._pedir("item with its search", item)
        yield
        # One price a visit: the others on the page may be of the same purchase, and then are refused.
        if livres := _LIVRE.findall(pagina):
            self._pedir("link a price", f"{item}vincular/", {"vincular": livres[0]}, alvo="", status=204)
            yield self._pedir("new median", item, alvo="fontes")
        yield self._pedir("search beside the item", f"{item}?pagina=2", alvo="busca")

    def _inspecionar(self):
        yield self._pedir("matrix", f"{self.pessoa.obra}matriz/")
        ficha = self.sorte.choice(self.pessoa.fichas)
        pagina = self._pedir("checklist", ficha)
        yield
        for item in _SEM_RESPOSTA.findall(pagina)[:3]:
            yield self._pedir("answer an item", f"{ficha}itens/{item}/", {"status": "conforme"}, alvo="")
        yield self._pedir("dashboard", self.pessoa.obra)

    def _pedir(self, ato, caminho, dados=None, *, alvo=None, status=200):
        """`alvo` makes it an HTMX request."""
        headers = {"X-CSRFToken": self.http.cookies["csrftoken"]}
        if alvo is not None:
            headers |= {"HX-Request": "true", "HX-Target": alvo}
        inicio = time.perf_counter()
        resposta = self.http.request("POST" if dados else "GET", caminho, data=dados, headers=headers)
        self.registro.tempos.append((ato, 1000 * (time.perf_counter() - inicio)))
        assert resposta.status_code == status, f"{ato}: {resposta.status_code} {resposta.headers}"
        marcas = set(_MARCA.findall(resposta.text))
        assert marcas <= {self.pessoa.marca}, f"{ato}: {self.pessoa.marca} saw {marcas}"
        assert marcas or dados or alvo, f"{ato}: no órgão is named, so a leak would pass unseen"
        return resposta.text
