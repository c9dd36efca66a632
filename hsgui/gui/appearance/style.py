"""Applying a theme to Qt's own widgets, through a palette and a style sheet."""

import re
from contextlib import suppress
from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from hsgui.gui.appearance.look import DARK, LIGHT, Look, Theme, load_fonts
from hsgui.support import files

ICONS = files.RESOURCES / "icons"
_ICON_PIXELS = 96  # enough for 400% scaling

_SHEET = """
QMainWindow, QDialog, #stage {{ background: {paper}; }}
#sidebar, #sidebar > QWidget > QWidget, #bar, QMenuBar {{ background: {panel}; }}
#sidebar {{ border: none; border-right: 1px solid {line}; }}
#editor, #editor QScrollArea > QWidget > QWidget {{ background: {panel}; }}
#editor {{ border-left: 1px solid {line}; }}
#transport {{ background: {panel}; border-top: 1px solid {line}; }}
#bar {{ border-bottom: 1px solid {line}; }}
#banner {{ background: {panel}; border-bottom: 2px solid {accent}; }}
#banner[error="true"] {{ border-bottom-color: {error}; }}
QMenuBar::item {{ padding: 7px 10px; border-radius: 5px; background: transparent; }}
QMenuBar::item:selected {{ background: {line}; }}
QMenu {{ menu-scrollable: 1; }}
QLabel[kind="heading"] {{ color: {muted}; font-size: 11px; font-weight: 500; }}
QLabel[kind="title"] {{ font-size: 17px; font-weight: 500; }}
QLabel[kind="name"] {{ font-weight: 500; }}
QLabel[kind="help"] {{ color: {muted}; font-size: 12px; }}
QLabel[kind="error"] {{ color: {error}; font-size: 12px; }}
QLineEdit, QPlainTextEdit, QComboBox, QPushButton {{
    background: {paper}; border: 1px solid {line}; border-radius: 6px; padding: 4px 8px;
    selection-background-color: {accent}; selection-color: {paper};
}}
QLineEdit {{ padding: 3px 5px; }}
QLineEdit[bad="true"] {{ border: 1px solid {error}; }}
QPushButton:hover, QComboBox:hover {{ border-color: {muted}; }}
QLineEdit:focus, QComboBox:focus, QPushButton:focus, QToolButton:focus {{ border: 1px solid {accent}; }}
QPushButton:disabled, QComboBox:disabled, QLineEdit:disabled {{ color: {muted}; background: {panel}; }}
QPushButton[primary="true"]:enabled, QToolButton[primary="true"] {{
    background: {accent}; color: {paper}; border: 1px solid {accent}; font-weight: 500;
}}
QPushButton[primary="true"]:focus, QToolButton[primary="true"]:focus {{ border-color: {ink}; }}
QPushButton::menu-indicator, QToolButton::menu-indicator {{ image: none; }}
QComboBox {{ combobox-popup: 0; }}
QComboBox::drop-down {{ border: none; width: 24px; }}
QComboBox::down-arrow {{ image: url("{chevron}"); width: 14px; height: 14px; }}
QComboBox QAbstractItemView {{ background: {paper}; border: 1px solid {line}; outline: none; }}
QToolButton {{ border: 1px solid transparent; border-radius: 6px; padding: 4px; background: transparent; }}
QToolButton:hover, QToolButton:checked {{ background: {line}; }}
QToolButton[primary="true"]:hover {{ background: {accent}; border-color: {ink}; }}
QToolButton[kind="toggle"] {{ color: {muted}; }}
QToolButton[kind="toggle"]:checked {{ color: {ink}; border-color: {accent}; }}
QToolButton[kind="small"] {{ color: {accent}; font-size: 12px; padding: 1px 4px; }}
QToolButton[kind="more"] {{ color: {accent}; padding: 2px 5px; }}
QToolButton[kind="disclosure"] {{ color: {accent}; padding: 0; }}
QPushButton[kind="picker"] {{
    text-align: left; padding-right: 6px; image: url("{chevron}"); image-position: right center;
}}
QListView::item:selected {{ background: {line}; color: {ink}; border-radius: 6px; }}
QCheckBox {{ spacing: 8px; }}
QCheckBox:disabled {{ color: {muted}; }}
QCheckBox:focus {{ color: {accent}; }}
QCheckBox::indicator, QListView::indicator {{
    width: 14px; height: 14px; border: 1px solid {muted}; border-radius: 4px; background: {paper};
}}
QCheckBox::indicator:checked, QListView::indicator:checked {{ image: url("{check}"); border-color: {accent}; }}
QSlider {{ min-height: 18px; background: transparent; }}
QSlider::groove:horizontal {{ height: 4px; border-radius: 2px; background: {line}; }}
QSlider::sub-page:horizontal {{ border-radius: 2px; background: {accent}; }}
QSlider::handle:horizontal {{
    width: 12px; margin: -6px 0; border-radius: 8px; background: {paper}; border: 2px solid {accent};
}}
QSlider::handle:horizontal:focus, QSlider::handle:horizontal:hover {{ background: {accent}; }}
QSlider[surveyed="true"]::groove:horizontal,
QSlider[surveyed="true"]::sub-page:horizontal {{ background: transparent; }}
QSlider::sub-page:horizontal:disabled {{ background: {line}; }}
QSlider::handle:horizontal:disabled {{ border-color: {line}; }}
QTabWidget::pane {{ border: none; }}
QTabBar {{ qproperty-drawBase: 0; font-weight: 500; }}
QTabBar::tab {{ padding: 6px 9px; color: {muted}; border-bottom: 2px solid transparent; background: transparent; }}
QTabBar::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
QTabBar::tab:hover, QTabBar::tab:focus {{ color: {accent}; }}
#bar QTabBar::tab {{ padding: 9px 11px; }}
QSplitter::handle {{ background: {line}; }}
QScrollBar:vertical {{ width: 9px; background: transparent; }}
QScrollBar:horizontal {{ height: 9px; background: transparent; }}
QScrollBar::handle {{ background: {line}; border-radius: 4px; min-height: 28px; min-width: 9px; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
QProgressBar {{ border: none; border-radius: 3px; background: {line}; max-height: 6px; }}
QProgressBar::chunk {{ border-radius: 3px; background: {accent}; }}
QListView, QTextBrowser {{ border: 1px solid {line}; border-radius: 6px; background: {paper}; }}
QTableView {{
    background: {paper}; gridline-color: {line}; selection-background-color: {line}; selection-color: {ink};
}}
QHeaderView {{ background: {paper}; }}
QHeaderView::section {{
    background: {paper}; color: {muted}; border: none; border-bottom: 1px solid {line}; padding: 3px;
}}
QToolTip {{ color: {ink}; background: {paper}; border: 1px solid {line}; padding: 4px; }}
"""


def _svg(name: str, colour: str) -> bytes:
    """Return the SVG source of an icon, in that colour."""
    return (ICONS / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())


@cache
def icon(name: str, colour: str) -> QIcon:
    pixmap = QPixmap(_ICON_PIXELS, _ICON_PIXELS)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(_svg(name, colour))).render(painter)
    return QIcon(pixmap)


def _icon_file(name: str, colour: str) -> str:
    """Write a coloured icon to the cache and return its path, since style sheets take images only from files.

    If it cannot be written, return the path of the black original.
    """
    path = files.cache_folder() / "icons" / f"{name}-{colour[1:]}.svg"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        picture = _svg(name, colour)
        if not path.is_file() or path.read_bytes() != picture:  # another window may be reading it
            path.write_bytes(picture)
        return path.as_posix()
    return (ICONS / f"{name}.svg").as_posix()


def system_theme() -> Theme:
    return DARK if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT


def style_sheet(theme: Theme, scale: float = 1.0) -> str:
    """Return the style sheet in the theme's colours, with every size multiplied by `scale`."""
    sheet = _SHEET
    if scale != 1:
        sheet = _with_scaled_sizes("QWidget {{ font-size: 14px; }}" + sheet, scale)
    return sheet.format(
        **vars(theme), chevron=_icon_file("chevron-down", theme.muted), check=_icon_file("check", theme.accent)
    )


def _with_scaled_sizes(sheet: str, scale: float) -> str:
    def scaled(size: re.Match[str]) -> str:
        pixels = round(int(size["pixels"]) * scale)
        if size["radius"]:  # it is made a little smaller, because Qt drops a radius that is more than half its box
            return f"radius: {pixels - 1}px"
        return f"{pixels}px"

    return re.sub(r"(?P<radius>radius: )?(?P<pixels>-?\d+)px", scaled, sheet)


def apply_theme(theme: Theme) -> None:
    """Give the whole application the theme. The first call also sets its font and widget style."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if application.property("theme") == theme.paper:
        return
    if application.property("theme") is None:
        load_fonts()
        application.setStyle("Fusion")
        application.setFont(Look(theme).font())
    application.setProperty("theme", theme.paper)
    application.setPalette(_palette(theme))
    application.setStyleSheet(style_sheet(theme))


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.panel), QColor(theme.panel))
    for colour, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.paper, (role.Base, role.HighlightedText, role.ToolTipBase)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted))
    return palette
