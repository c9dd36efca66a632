"""The Papers menu: each paper's tables and figures."""

from functools import partial

from PySide6.QtWidgets import QMenu

from hsgui.analysis.papers.tables import PAPERS, TABLES
from hsgui.gui.session.session import Session
from hsgui.scene.figures import FIGURES, scene_of_figure, scene_of_table
from hsgui.scene.model import Scene
from hsgui.scene.views.compare import is_paper_table


def open_paper_scene(session: Session, scene: Scene) -> None:
    """Open a paper's table, which shows its recorded runs, or a figure, which is run now."""
    session.open(scene)
    if not is_paper_table(scene):
        session.run_to_end()


def _open_named(session: Session, name: str) -> None:
    open_paper_scene(session, scene_of_table(name) if name in TABLES else scene_of_figure(name))


def fill_papers(menu: QMenu, session: Session) -> None:
    """Add a submenu for each paper, with its tables and then its figures."""
    for paper, title in PAPERS.items():
        submenu = menu.addMenu(title)
        for exhibits in (TABLES.values(), FIGURES.values()):
            for each in exhibits:
                if each.paper == paper:
                    submenu.addAction(f"{each.label}: {each.topic}", partial(_open_named, session, each.name))
            submenu.addSeparator()
