"""Nigeria's States, by their common spellings."""

import re
import unicodedata

from portal.text import quoted

FCT = "Federal Capital Territory"
STATES = (
    *("Abia", "Adamawa", "Akwa Ibom", "Anambra", "Bauchi", "Bayelsa", "Benue", "Borno", "Cross River"),
    *("Delta", "Ebonyi", "Edo", "Ekiti", "Enugu", FCT, "Gombe", "Imo", "Jigawa", "Kaduna", "Kano"),
    *("Katsina", "Kebbi", "Kogi", "Kwara", "Lagos", "Nasarawa", "Niger", "Ogun", "Ondo", "Osun", "Oyo"),
    *("Plateau", "Rivers", "Sokoto", "Taraba", "Yobe", "Zamfara"),
)
# Misspellings are listed, because fuzzy matching would confuse Ondo with Edo, or Kano with Kogi.
_OTHER_SPELLINGS = {
    "Akwa Ibom": ("A/Ibom", "Akwa Ibon", "Aqua Ibom"),
    "Anambra": ("Anambara",),
    "Bayelsa": ("Bayelsea", "Beyelsa"),
    "Borno": ("Bornu",),
    "Cross River": ("Cross Rivers", "C/River", "C/Rivers"),
    "Ebonyi": ("Eboyin", "Ebony"),
    FCT: ("FCT", "Abuja", "FCT Abuja", "Abuja FCT", "Federal Capital", f"{FCT} Abuja", f"Abuja {FCT}"),
    "Katsina": ("Kastina",),
    "Kebbi": ("Kebi",),
    "Nasarawa": ("Nassarawa", "Nasarrawa", "Nassarrawa"),
    "Osun": ("Oshun",),
    "Plateau": ("Platue", "Plateu", "Plataeu", "Pleateau"),
    "Rivers": ("River",),
    "Zamfara": ("Zamfarra",),
}
_PADDING = re.compile(r"\b(?:states?|st|of|the|in|nigeria)\b|[^a-z]")
_BEFORE_STATE = re.compile(r"(?<![\w-])(?=((?:[\w./-]{1,12} )?[\w./-]{1,12}) state\b)", re.IGNORECASE)


def _fold(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return _PADDING.sub("", letters.lower())


_BY_SPELLING = {_fold(name): state for state in STATES for name in (state, *_OTHER_SPELLINGS.get(state, ()))}


def state_named(text: str) -> str | None:
    """The State whose name is the whole text, if there is one."""
    if len(text) > 60 or any(character.isdigit() for character in text):
        return None
    return _BY_SPELLING.get(_fold(text))


def parse_state(text: str) -> str:
    """The one State in a text such as "NASSARAWA", "FCT, Abuja" or "Jos, Plateau State"."""
    if state := state_named(text):
        return state
    head = text[:200]
    parts = re.split(r"[,;/()&]| - | and | or ", head, flags=re.IGNORECASE) + _BEFORE_STATE.findall(head)
    found = {state for part in parts if (state := state_named(part))}
    if "Cross River" in found and "rivers" not in re.sub(r"cross.?river", "", head.lower()):
        found.discard("Rivers")
    if len(found) > 1:
        raise ValueError(f"{quoted(text)} names more than one State. Give the State where the device is.")
    if not found:
        raise ValueError(f"{quoted(text)} is not one of the 36 States or the Federal Capital Territory.")
    return found.pop()
