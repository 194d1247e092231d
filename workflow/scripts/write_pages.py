"""Writes a study's executed notebooks as web pages, into a folder that holds all that they link to.

So the folder can be zipped or put on a server. Every link of the study's own pages is followed. A
page from outside the study, such as one of the manual, comes with its pictures, but its links to
files that the folder lacks become plain text. Otherwise each study would copy the whole project.
"""

import argparse
import base64
import hashlib
import json
import os
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, Tag

from fjsp.locations import PROJECT
from workflow import web_page

_EMBEDDED_PNG = "data:image/png;base64,"
_LIST_OF_FILES = "files.json"  # those that this script wrote, so that it deletes no others


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--index", type=Path, required=True, help="the notebooks' README.md")
    parser.add_argument("--answer", type=Path, required=True, help="a notebook beside the index")
    parser.add_argument("--own", type=Path, required=True, help="the folder of the study's files")
    parser.add_argument("--output", type=Path, required=True, help="the front page")
    options = parser.parse_args()
    write_pages(options.index, options.answer, options.own, options.output)


def write_pages(index: Path, answer: Path, own_folder: Path, first_page: Path) -> None:
    """Write the front page as `first_page`, and beside it all that its links lead to.

    The front page has the findings of the notebook `answer`, and then the `index`.
    """
    index = _absolute(index)
    own_folder = _absolute(own_folder)
    pages, copied_files = _collect(index, answer, own_folder)

    # The place of each file in the folder of pages.
    place_of = {file: _place(file, index.parent, own_folder) for file in [*pages, *copied_files]}
    for file in pages:
        suffix = "" if file.suffix in (".md", ".ipynb") else file.suffix  # plain.py keeps its own
        place_of[file] = place_of[file].with_suffix(f"{suffix}.html")
    place_of[index] = Path(first_page.name)

    contents = {place_of[file]: file.read_bytes() for file in copied_files}
    for file, page in pages.items():
        _redirect_links(page, file, place_of)
        contents |= _take_embedded_pictures(page, place_of[file])
        _link_pictures_to_full_size(page)
        contents[place_of[file]] = page.encode()
    _replace_files(first_page.parent, contents)


def _collect(
    index: Path, answer: Path, own_folder: Path
) -> tuple[dict[Path, BeautifulSoup], set[Path]]:
    """Follow the links from the front page. Return each page by its file, and the other files."""
    pages = {index: web_page.front_page(index, answer)}
    copied_files = set()
    unread = [index]
    while unread:
        file = unread.pop()
        followed = "a[href], img[src]" if file.is_relative_to(own_folder) else "img[src]"
        for tag in pages[file].select(followed):
            target = _local_target(tag, file)
            if target is None or not target.exists() or target in pages or target in copied_files:
                continue
            if web_page.has_page(target):
                pages[target] = web_page.page_of_file(target)
                unread.append(target)
            else:
                copied_files.add(target)
    return pages, copied_files


def _address_attribute(tag: Tag) -> str:
    return "src" if tag.name == "img" else "href"


def _local_target(tag: Tag, file: Path) -> Path | None:
    """Return the file that a link or picture in `file` names, unless it is an address or anchor."""
    address = urlsplit(str(tag[_address_attribute(tag)]))
    if address.scheme or address.netloc or not address.path or address.path.startswith("/"):
        return None
    return _absolute(file.parent / unquote(address.path))


def _place(file: Path, notebooks: Path, own_folder: Path) -> Path:
    """Return where a file goes in the folder of pages. The study's notebooks are at its top."""
    for folder, name in [(notebooks, ""), (own_folder, "files"), (PROJECT, "project")]:
        if folder in file.parents:
            return name / file.relative_to(folder)
    # Files of one name may come from several other folders.
    of_folder = hashlib.sha256(os.fsencode(file.parent)).hexdigest()[:8]
    return Path("elsewhere", of_folder, file.name or "folder")


def _redirect_links(page: BeautifulSoup, file: Path, place_of: dict[Path, Path]) -> None:
    """Point each local link and picture into the folder of pages, or else leave just its text."""
    for tag in page.select("a[href], img[src]"):
        target = _local_target(tag, file)
        attribute = _address_attribute(tag)
        if target in place_of:
            path = quote(os.path.relpath(place_of[target], place_of[file].parent))
            anchor = urlsplit(str(tag[attribute])).fragment
            tag[attribute] = f"{path}#{anchor}" if anchor else path
        elif target and tag.name == "img":
            tag.replace_with(str(tag.get("alt", "")))
        elif target:
            tag.unwrap()


def _take_embedded_pictures(page: BeautifulSoup, place: Path) -> dict[Path, bytes]:
    """Move a page's pictures into files beside it, since a browser opens no embedded one alone."""
    pictures = {}
    for number, tag in enumerate(page.select(f'img[src^="{_EMBEDDED_PNG}"]'), start=1):
        name = f"{place.name}-{number}.png"
        encoded = unquote(str(tag["src"]).removeprefix(_EMBEDDED_PNG))
        pictures[place.with_name(name)] = base64.b64decode(encoded)
        tag["src"] = quote(name)
    return pictures


def _link_pictures_to_full_size(page: BeautifulSoup) -> None:
    for picture in page.select("img[src]:not(a img)"):
        picture.wrap(page.new_tag("a", attrs={"href": str(picture["src"]), "class": "picture"}))


def _replace_files(folder: Path, contents: dict[Path, bytes]) -> None:
    """Write these files into a folder, and delete the others that the last call wrote."""
    listing = folder / _LIST_OF_FILES
    try:
        earlier = set(json.loads(listing.read_bytes()))
    except (OSError, ValueError):
        earlier = set()
    names = sorted(map(str, contents))
    for name in earlier - set(names):
        (folder / name).unlink(missing_ok=True)

    folder.mkdir(parents=True, exist_ok=True)
    listing.write_text(json.dumps(names, indent=0))
    for place, content in contents.items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        (folder / place).write_bytes(content)


def _absolute(path: Path) -> Path:
    """Return a full path without "..". Unlike `resolve`, this keeps symbolic links."""
    return Path(os.path.abspath(path))


if __name__ == "__main__":
    main()
