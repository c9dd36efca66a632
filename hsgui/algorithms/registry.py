"""Every algorithm, in the order that menus show them."""

from hsgui.algorithms.aco import ACO
from hsgui.algorithms.alep import ALEP
from hsgui.algorithms.algorithm import Algorithm
from hsgui.algorithms.archive import ARCHIVE
from hsgui.algorithms.ba import BA
from hsgui.algorithms.bbo import BBO
from hsgui.algorithms.cpso import CPSO_H6
from hsgui.algorithms.crowding import CROWDING
from hsgui.algorithms.de import DE
from hsgui.algorithms.differential import DIFFERENTIAL
from hsgui.algorithms.ehs import EHS
from hsgui.algorithms.es import ES
from hsgui.algorithms.g3pcx import G3_PCX
from hsgui.algorithms.ga import GA, STUD_GA
from hsgui.algorithms.ghs import GHS
from hsgui.algorithms.hs import HS
from hsgui.algorithms.hsba import HSBA
from hsgui.algorithms.hsde import HSDE
from hsgui.algorithms.hstl import HSTL
from hsgui.algorithms.ighs import IGHS1, IGHS2
from hsgui.algorithms.ihs import IHS
from hsgui.algorithms.mhs import MHS
from hsgui.algorithms.nghs import NGHS
from hsgui.algorithms.niching import NICHING
from hsgui.algorithms.pso import PSO
from hsgui.algorithms.random_search import RANDOM_SEARCH
from hsgui.algorithms.sghs import SGHS
from hsgui.algorithms.sres import SRES
from hsgui.algorithms.tlbo import TLBO

FAMILIES: dict[str, tuple[Algorithm, ...]] = {
    "Harmony searches": (HS, IHS, EHS, GHS, IGHS1, IGHS2, MHS, SGHS, NGHS, DIFFERENTIAL),
    "Hybrids, and the methods in them": (HSDE, HSTL, HSBA, TLBO, BA),
    "For many peaks": (NICHING, CROWDING, ARCHIVE),
    "Baselines": (RANDOM_SEARCH, DE, PSO, ES, GA, STUD_GA, BBO, ACO),
    "Compared in Das’s paper": (G3_PCX, SRES, CPSO_H6, ALEP),
}
ALGORITHMS = {algorithm.name: algorithm for family in FAMILIES.values() for algorithm in family}
