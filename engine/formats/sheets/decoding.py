"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re
import unicodedata

from engine.scenario.problems import InputError, Problem
from engine.scenario.spelling import quoted

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Statistics cannot tell these code pages apart on a few street names, but an alphabet can.
WESTERN = ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñüºª", "áàâãçéêíóôõúºª", "àèéìòóùíïçú", "åäöæøé")
LATIN_PAGES = {
    "cp1252": WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľĺôä", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "windows-1252": ("áðéíóúýþæö",),  # again, for Icelandic: it shares its bytes with the commoner Turkish
    "cp850": WESTERN,
    "mac_roman": WESTERN,
}
OTHER_PAGES = ("cp1251", "gb18030", "cp932", "cp949", "cp950", "cp1256", "cp1253", "cp1255", "cp874")
ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western European (Windows)",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European (Windows)",
    "iso8859-2": "Central European (ISO)",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic or Persian",
    "cp874": "Thai",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
SIGNS = "€£°²³µ§–—‘’“”„…«»·´\xa0"
# The second byte of a Chinese or Japanese character may be any from 0x40.
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][\x40-\x7e\x80-\xff]*")


def decode(data: bytes, source: str, encoding: str | None = None) -> tuple[str, list[Problem]]:
    """The text, and a warning if its encoding had to be guessed."""
    remarks = []
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(Problem(f"{quoted(encoding)} is not a known encoding", source)) from None
    except UnicodeError:
        if encoding:
            raise InputError(Problem(f"is damaged, or is not {encoding} text", source)) from None
        _refuse_binary(data.decode("latin-1"), source)
        text, encoding = _legacy_text(data)
        example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        message = (
            f"is not UTF-8, and was read as {encoding}; if {quoted(example[0] if example else '')} "
            "looks wrong, "
            "save the file as UTF-8"
        )
        remarks.append(Problem(message, source, is_warning=True))
    _refuse_binary(text, source)
    return unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\0", "")), remarks


def guess_encoding(data: bytes) -> str:
    """The likeliest code page of text that is not UTF-8."""
    words = list(dict.fromkeys(_FOREIGN_WORD.findall(data[:2_000_000]) or _FOREIGN_WORD.findall(data)))[:2000]
    sample = b"".join(word + b"\n" for word in words)  # spaces would make Chinese look Korean
    high = sum(byte > 127 for byte in sample)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    is_latin = high < 3 or high < sum(map(len, words)) / (2 if in_runs < high / 4 else 3)
    # Signs such as ° and € stand alone, and so look like the letters of another script.
    western = set("".join(WESTERN) + "".join(WESTERN).upper() + SIGNS)
    is_latin |= not in_runs and all(
        one.isascii() or one in western for one in sample.decode("cp1252", "replace")
    )
    if not is_latin and (page := _other_page(sample)):
        return page
    return max(LATIN_PAGES, key=lambda page: _alphabet_fit(sample.decode(page, "replace"), page))


def _other_page(sample: bytes) -> str | None:
    import chardet  # few files need it

    pages = [*OTHER_PAGES, "cp1252"]
    page = chardet.detect(sample, include_encodings=pages, compat_names=False)["encoding"]
    page = "cp950" if page == "big5hkscs" else page  # its name for all of Big5
    return page if page in OTHER_PAGES else None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for encoding, zeros, others in (
        ("utf-16-le", start[1::2], start[::2]),
        ("utf-16-be", start[::2], start[1::2]),
    ):
        if zeros.count(0) > len(zeros) * 0.6 and others.count(0) < len(others) * 0.1:
            return encoding
    return None


def _legacy_text(data: bytes) -> tuple[str, str]:
    partly = data.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", partly))
    if len(re.findall("[^\x00-\x7f\udc80-\udcff]", partly)) >= strays * 2 or data.startswith(codecs.BOM_UTF8):
        mended = re.sub(
            "[\udc80-\udcff]",
            lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"),
            partly,
        )
        return mended, "UTF-8 mixed with cp1252"
    encoding = guess_encoding(data)
    return data.decode(encoding, "replace"), encoding


def _alphabet_fit(sample: str, page: str) -> int:
    foreign = [letter for letter in sample if not letter.isascii()]
    alphabets = [alphabet + alphabet.upper() + SIGNS for alphabet in LATIN_PAGES[page]]
    fit = max(sum(letter in alphabet for letter in foreign) for alphabet in alphabets)
    # A file may mix languages, but has no symbols or capitals in the middle of its words.
    inside = re.findall(r"(?<=[a-z])[^\x00-\x7f](?=[a-z])", sample)
    odd = sum(not letter.islower() and letter not in "’´–\xa0" for letter in inside)
    return fit + sum(letter.isalpha() or letter in SIGNS for letter in foreign) - 2 * odd


def _refuse_binary(text: str, source: str) -> None:
    start = text[:4000]
    if start.startswith("%PDF") or len(re.findall("[\x01-\x08\x0e-\x19]", start)) > max(2, len(start) / 100):
        raise InputError(Problem("is not a table or text of a kind that can be read", source))
