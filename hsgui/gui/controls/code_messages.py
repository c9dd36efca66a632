"""Messages about the user's Python files, which are shown in the window's banner."""

from enum import Enum, auto

from hsgui.gui.widgets.banner import Banner, Offer


class Topic(Enum):
    """What a message is about, so that it can be withdrawn when that is over."""

    COULD_NOT_OPEN = auto()
    STILL_RUNNING = auto()
    NOT_RELOADED = auto()
    OTHER = auto()


class CodeMessages:
    """Shows messages in the banner, and withdraws them without hiding what other parts of the app have put there."""

    def __init__(self, banner: Banner) -> None:
        self._banner = banner
        self._last_text = ""
        self.last_topic: Topic | None = None

    def show(self, text: str, error: bool = False, offer: Offer | None = None, topic: Topic = Topic.OTHER) -> None:
        self._last_text = text
        self.last_topic = topic
        self._banner.say(text, error, offer)

    def is_in_banner(self, topic: Topic | None = None) -> bool:
        """Return whether the banner still holds the last message from here, and that is on the topic, if given."""
        return topic in (None, self.last_topic) and self._banner.message.text() == self._last_text

    def withdraw(self, topic: Topic | None = None) -> None:
        """Hide the banner if it still holds the last message from here, and that is on the topic, if given."""
        if self.is_in_banner(topic):
            self._last_text = ""
            self.last_topic = None
            self._banner.hide()
