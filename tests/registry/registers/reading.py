"""Reading a file as an import would, without storing anything."""

from registry.catalogue import STATIONS
from registry.registers.planning import plan


def planned(content, register=STATIONS, **answers):
    return plan(register, content.encode() if isinstance(content, str) else content, {"answers": answers})


def read(content, register=STATIONS, **answers):
    result = planned(content, register, **answers)
    assert (result.errors, result.questions) == ([], [])
    return [register.blank() | row for row in result.rows.values()]


def asked(content, register=STATIONS, **answers):
    """The one question that the file raises."""
    result = planned(content, register, **answers)
    assert result.errors == []
    [question] = result.questions
    return question


def refusal(content, register=STATIONS, **answers):
    return "\n".join(map(str, planned(content, register, **answers).errors))


def column(rows, name):
    return [row[name] for row in rows]


def station(headings, cells):
    """A list of one station at Jos, with these columns added to its name and position."""
    return f"Site,Lat,Lon,Remarks,{headings}\nHill,9.894444,8.858333,,{cells}\n"
