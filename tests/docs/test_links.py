"""Every link in the manual leads somewhere, and every page and picture can be reached."""

from tests.docs.pages import DOCS, PAGES, anchors, links


def destination(page, link):
    path = link.partition("#")[0]
    return (page.parent / path).resolve() if path else page


def leads_somewhere(page, link):
    target = destination(page, link)
    anchor = link.partition("#")[2]
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_link_and_anchor_leads_somewhere():
    every_link = [(page, link) for page in PAGES for link in links(page)]
    assert sum("#" in link for _, link in every_link) > 15
    assert [(page.name, link) for page, link in every_link if not leads_somewhere(page, link)] == []


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    listed = {destination(readme, link) for link in links(readme)}
    assert [page.name for page in others if page.resolve() not in listed] == []


def test_every_picture_is_on_a_page():
    shown = {destination(page, link) for page in PAGES for link in links(page)}
    assert [picture.name for picture in (DOCS / "images").iterdir() if picture.resolve() not in shown] == []
