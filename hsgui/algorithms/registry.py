"""Every algorithm, in the order that menus show them."""

from hsgui.algorithms.ehs import EHS
from hsgui.algorithms.hs import HS
from hsgui.algorithms.ihs import IHS

FAMILIES = {
    "Harmony searches": (HS, IHS, EHS),
}
ALGORITHMS = {algorithm.name: algorithm for family in FAMILIES.values() for algorithm in family}
