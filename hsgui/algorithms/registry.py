"""Every algorithm, in the order that menus show them."""

from hsgui.algorithms.archive import ARCHIVE
from hsgui.algorithms.crowding import CROWDING
from hsgui.algorithms.ehs import EHS
from hsgui.algorithms.hs import HS
from hsgui.algorithms.ihs import IHS
from hsgui.algorithms.niching import NICHING

FAMILIES = {
    "Harmony searches": (HS, IHS, EHS),
    "For many peaks": (NICHING, CROWDING, ARCHIVE),
}
ALGORITHMS = {algorithm.name: algorithm for family in FAMILIES.values() for algorithm in family}
