"""Every algorithm, in the order that menus show them."""

from hsgui.algorithms.baselines.aco import ACO
from hsgui.algorithms.baselines.alep import ALEP
from hsgui.algorithms.baselines.ba import BA
from hsgui.algorithms.baselines.bbo import BBO
from hsgui.algorithms.baselines.cpso import CPSO_H6
from hsgui.algorithms.baselines.de import DE
from hsgui.algorithms.baselines.es import ES
from hsgui.algorithms.baselines.g3pcx import G3_PCX
from hsgui.algorithms.baselines.ga import GA, STUD_GA
from hsgui.algorithms.baselines.pso import PSO
from hsgui.algorithms.baselines.random_search import RANDOM_SEARCH
from hsgui.algorithms.baselines.sres import SRES
from hsgui.algorithms.baselines.tlbo import TLBO
from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.harmony.differential import DIFFERENTIAL
from hsgui.algorithms.harmony.ehs import EHS
from hsgui.algorithms.harmony.ghs import GHS
from hsgui.algorithms.harmony.hs import HS
from hsgui.algorithms.harmony.ighs import IGHS1, IGHS2
from hsgui.algorithms.harmony.ihs import IHS
from hsgui.algorithms.harmony.mhs import MHS
from hsgui.algorithms.harmony.nghs import NGHS
from hsgui.algorithms.harmony.sghs import SGHS
from hsgui.algorithms.hybrids.hsba import HSBA
from hsgui.algorithms.hybrids.hsde import HSDE
from hsgui.algorithms.hybrids.hstl import HSTL
from hsgui.algorithms.niching.archive import ARCHIVE
from hsgui.algorithms.niching.crowding import CROWDING
from hsgui.algorithms.niching.gao import NICHING

FAMILIES: dict[str, tuple[Algorithm, ...]] = {
    "Harmony searches": (HS, IHS, EHS, GHS, IGHS1, IGHS2, MHS, SGHS, NGHS, DIFFERENTIAL),
    "Hybrids, and the methods in them": (HSDE, HSTL, HSBA, TLBO, BA),
    "For many peaks": (NICHING, CROWDING, ARCHIVE),
    "Baselines": (RANDOM_SEARCH, DE, PSO, ES, GA, STUD_GA, BBO, ACO),
    "Compared in Das’s paper": (G3_PCX, SRES, CPSO_H6, ALEP),
}
ALGORITHMS = {algorithm.name: algorithm for family in FAMILIES.values() for algorithm in family}
