"""The notation around linear equations: typography, names, moduli and absolute values."""

import logging
import re
import unicodedata
from itertools import product

from lfree_bench.model.limits import require_within
from lfree_bench.model.typography import parse_digits, plain_signs, quoted

log = logging.getLogger(__name__)

Written = tuple[str, int | None]  # an equation in plain text, and its modulus

_NAMED = {"sumfree": "x+y=z", "sidon": "x+y=z+w", "ap3": "x+y=2z", "ap4": "a+c=2b, b+d=2c"}
_TIMES = re.compile(r"\\cdot(?!s)|\\times|[\u00b7\u00d7\u2022\u2217\u2219\u22c5]")
_LATEX_LAYOUT = re.compile(r"\\left|\\right|\\q?quad|\\[,;:! ()\[\]]|[$&]")
_MOD = r"(?:\\[pb]?mod|\\(?:text|textrm|mathrm|operatorname)\s*\{\s*mod\s*\}|mod(?:ulo)?\.?)"
_MODULUS = re.compile(
    rf"(?:(\()\s*)?{_MOD}\s*(?:([0-9]+)|\{{\s*([0-9]+)\s*\}})\s*(?(1)\)\s*)$", re.IGNORECASE
)
_CONGRUENT = "\u2261"
_REFUSALS = (
    (r"\^|\*\*", "powers are not linear"),
    (r"(?i)mod|%", "a congruence ends with its modulus, a number, as in x+y=0 (mod 7)"),
    (r"[<>\u2260\u2262\u2264\u2265]|!=|\\not|\\[lgn]eq?\b", "only equations are covered, not inequalities"),
    (r"\.\.|\u22ef|\\[lc]?dots", "write out every term in place of the dots"),
    (r"[/\u00f7\u2044]|\\frac|\.[0-9]", "coefficients must be integers; multiply through by the denominator"),
    (r"[0-9][eE][0-9]", "write the number in full, or put * between a coefficient and a variable called e"),
)
_BAR = re.compile(r"\\[lr]?vert|\\mid|\u2223")
_ABSOLUTE = re.compile(r"\|([^|]*)\||abs ?\(([^()]*)\)")
_MOST_SIGNS = 6


class Malformed(Exception):
    """The cause alone; `parse_systems` adds the equation."""


def alternatives(text: str) -> list[tuple[Written, ...]]:
    """The equations of the system in `text`, once for each choice of the signs that it leaves open."""
    choices = [_signs(*equation) for equation in _equations(_plain(text))]
    if sum(len(choice) > 1 for choice in choices) > _MOST_SIGNS:
        raise Malformed(f"at most {_MOST_SIGNS} equations of a system may leave their sign open")
    return list(product(*choices))


def _plain(text: str) -> str:
    """Drop typography and LaTeX layout."""
    if not text.isascii():
        # Normalising would turn a square into the subscript 2.
        if any(unicodedata.decomposition(char).startswith("<super>") for char in text):
            raise Malformed("powers are not linear")
        text = re.sub(r"(?<![_{])[\u2080-\u209c\u1d62-\u1d6a\u2c7c]+", r"_{\g<0>}", plain_signs(text))
        text = unicodedata.normalize("NFKC", text).replace("\u2032", "'")
    text = _LATEX_LAYOUT.sub(" ", _TIMES.sub("*", text)).replace("==", "=")
    text = _BAR.sub("|", text.replace("\\equiv", _CONGRUENT))
    text = " ".join(re.sub(r"\\pm(?!od)|\+/-", "\u00b1", text).split())
    return text[:-1] if text.endswith((".", ",", ";")) else text


def _split_modulus(text: str) -> Written:
    """Take `(mod 7)` off the end, and refuse whatever is then not linear over the integers."""
    modulus = None
    if match := _MODULUS.search(text):
        text, modulus = text[: match.start()], parse_digits(match[2] or match[3], "the modulus")
        if not modulus:
            raise Malformed("the modulus must be at least 1")
    for pattern, cause in _REFUSALS:
        if re.search(pattern, text):
            raise Malformed(cause)
    return text, modulus


def _equations(text: str) -> list[Written]:
    """Each equation of a system with its modulus. The last modulus also serves each ≡ that has none."""
    if "=" not in text and _CONGRUENT not in text:
        name, modulus = _split_modulus(text)
        return [(part, modulus) for part in _named(name).split(",")]
    parts = [_split_modulus(part) for part in re.split(rf"[,;](?! ?\(? ?{_MOD})", text)]
    last, shared = parts[-1]
    if not shared and any(_CONGRUENT in part and not modulus for part, modulus in parts):
        raise Malformed("a congruence needs a modulus, as in x+y=0 (mod 7)")
    if shared and "=" in last and parts[1:] and all("=" in part and not own for part, own in parts[:-1]):
        log.warning("in %s, the modulus applies to the last equation only", quoted(text))
    return [
        (part.replace(_CONGRUENT, "=").rstrip(",; "), own or (shared if _CONGRUENT in part else None))
        for part, own in parts
    ]


def _named(text: str) -> str:
    name = re.sub(r"^([0-9]+)ap$", r"ap\1", re.sub(r"[\s_{}-]", "", text.lower()))
    if name in _NAMED:
        return _NAMED[name]
    if re.fullmatch("b[0-9]+", name):
        return _equal_sums(parse_digits(name[1:], "the equation"))
    if not re.fullmatch("ap[0-9]+", name):
        raise Malformed("it has no '=' and is none of the names sum-free, sidon, ap3, ap4, ..., b3, b4, ...")
    length = parse_digits(name[2:], "the equation")
    if length < 3:
        raise Malformed("a progression needs at least three terms")
    require_within("variables", length, "the progression", "use a shorter one")
    return ", ".join(f"x{i}+x{i + 2}=2x{i + 1}" for i in range(1, length - 1))


def _equal_sums(terms: int) -> str:
    """A B_h set has no two different sums of h terms that are equal."""
    if terms < 2:
        raise Malformed("a B_h set needs sums of at least two terms")
    require_within("variables", 2 * terms, "the equation", "use shorter sums")
    return "=".join("+".join(f"{letter}{i + 1}" for i in range(terms)) for letter in "xy")


def _signs(text: str, modulus: int | None) -> list[Written]:
    """`|x-y|=4` is x-y=4 or x-y=-4. `|x-y|=z` is no such pair, as they would let z be negative."""
    if text.count("\u00b1") > 1:
        raise Malformed("an equation may have one \u00b1 at most")
    if "\u00b1" in text:
        return [(text.replace("\u00b1", sign), modulus) for sign in "+-"]
    if not _ABSOLUTE.search(text) or text.count("=") != 1:
        return [(text, modulus)]
    sides = [side.strip() for side in text.split("=")]
    insides = [match[1] or match[2] or "" for side in sides if (match := _ABSOLUTE.fullmatch(side))]
    insides += [side for side in sides if side.isdigit()]
    if len(insides) < 2 or modulus:
        raise Malformed(
            "an absolute value must be a whole side of an equation, and equal another or a number from 0 up, "
            "as in |x-y|=4"
        )
    return [(f"{insides[0]}={sign}({insides[1]})", None) for sign in "+-"]
