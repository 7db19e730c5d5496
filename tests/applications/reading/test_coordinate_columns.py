"""Mail, device files, the finder's batch and the registers read the same columns of coordinates alike."""

import pytest

from applications.reading import read
from portal.tables.files import Unreadable
from portal.tables.small_tables import read_table
from registry.availability.forms import PLACE_COLUMNS
from registry.devices.columns import COLUMNS as DEVICE_COLUMNS
from registry.stations.columns import STATION_COLUMNS
from tests.applications.reading.mails import mail

JOS = pytest.approx((9.894444, 8.858333), abs=2e-5)
LAYOUTS = {
    "Lat Deg|Lat Min|Lat Sec|Long Deg|Long Min|Long Sec": "9|53|40|8|51|30",
    "Latitude D|M|S|N/S|Longitude D|M|S|E/W": "9|53|40|N|8|51|30|E",
    "Latitude (deg)|Latitude (min)|Longitude (deg)|Longitude (min)": "9|53.6667|8|51.5",
    "Long Sec|Long Min|Long Deg|Lat Sec|Lat Min|Lat Deg": "30|51 min|8.0|4.0E+01|53|9",
    "Latitude|||Longitude||": "9|53|40|8|51|30",
    "Latitude|Longitude": "+095340|+0085130",
    "Lat|Long": "09N5340|008E5130",
    "Latitude (DD.MMSS)|Longitude (DD.MMSS)": "9.534|8.513",
    "Latitude (DDMMSS)|Longitude (DDMMSS)": "95340|85130",
    "Coordinates": "008E5130 09N5340",
    "Coordinates (long, lat)": "8.858333, 9.894444",
}
OTHERS = [
    (DEVICE_COLUMNS, "Serial|", "A1|"),
    (PLACE_COLUMNS, "Name|", "Hill|"),
    (STATION_COLUMNS, "Channel|ERP (kW)|", "24|1|"),
]


def by_mail(body):
    [device] = read(mail(body)).particulars.devices
    return device.latitude, device.longitude


@pytest.mark.parametrize("headings", LAYOUTS)
def test_every_reader_takes_the_layout(headings):
    cells = LAYOUTS[headings]
    assert by_mail(f"Brand|Model|{headings}|EIRP\nRedline|RDL-3000|{cells}|36 dBm\n") == JOS
    for columns, more_headings, more_cells in OTHERS:
        [row] = read_table(f"{more_headings}{headings}\n{more_cells}{cells}\n".encode(), columns).values()
        assert (row["latitude"], row["longitude"]) == JOS


def test_a_row_of_units_under_split_coordinates_is_no_device():
    headings = "Brand,Model,Lat Deg,Lat Min,Lat Sec,Long Deg,Long Min,Long Sec\n,,-,Min,-,-,Min,-\n"
    assert by_mail(f"{headings}Redline,RDL-3000,9,53,40,8,51,30\n".replace(",", "\t")) == JOS


def test_utm_in_mail_is_read_only_with_its_datum():
    assert by_mail("Model: RDL-3000\nCoordinates: UTM 32N (WGS84) E 484468 N 1093745") == JOS
    assert by_mail("Model: RDL-3000\nCoordinates: 32N 484468 1093745") == (None, None)


@pytest.mark.parametrize("cells", ["9|||8|51|30", "9|53||8|51|30"])
def test_a_missing_part_is_not_nought(cells):
    headings = "Lat Deg|Lat Min|Lat Sec|Long Deg|Long Min|Long Sec"
    assert by_mail(f"Brand|Model|{headings}\nRedline|RDL-3000|{cells}\n")[0] is None
    with pytest.raises(Unreadable, match="Row 2, Latitude"):
        read_table(f"{headings}\n{cells}\n".encode(), PLACE_COLUMNS)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Lat,Part,Lon\n9,53,8.8", "Part: This heading is not understood. It holds “53”"),
        ("Lat,Lon,Note,Height on pole\n9.9,8.8,a,12", "usual headings"),
        ("Easting,Northing,Zone\n484468,1093745,32N", "Add a column headed “Datum”"),
    ],
)
def test_where_nobody_can_be_asked_the_file_is_refused_with_what_to_change(table, cause):
    with pytest.raises(Unreadable, match=cause):
        read_table(table.encode(), PLACE_COLUMNS)


def test_what_a_gps_adds_is_passed_over():
    [row] = read_table(b"ID,Lat,Lon,Altitude (m),Accuracy\n1,9.9,8.8,1250,4\n", PLACE_COLUMNS).values()
    assert row == {"latitude": 9.9, "longitude": 8.8}
