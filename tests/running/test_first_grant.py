"""The main job on a real installation: from a regulator's own files to a grant that avoids its stations."""

import io
import re

import openpyxl

from tests import given
from tests.live import Site, Visitor
from tests.portal.accounts.test_people import code_for

# Invented stations. The request is for a place 40 km south-east of Kano.
AROUND_KANO = {21: 474, 22: 482, 23: 490, 24: 495.25, 30: 546, 31: 551.25}


def awkward_workbook():
    """A title, two rows of headings, State sub-headings, split degrees, frequencies and expired licences."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet.append(["INVENTED LIST OF TELEVISION TRANSMITTERS"])
    top = ["S/N", "Station", "Location", "Latitude", "", "", "Longitude", "", "", "Freq.", "E.R.P."]
    sheet.append([*top, "Antenna height", "Licence expiry"])
    sheet.append(["", "", "", "Deg", "Min", "Sec", "Deg", "Min", "Sec", "MHz", "dB(W)", "m a.s.l.", ""])
    sheet.append(["KANO STATE"])
    for number, mhz in enumerate(AROUND_KANO.values(), 1):
        sheet.append([number, "Harmattan TV", "Gwale", 11, 58, 47, 8, 29, 55, mhz, 47, 690, "16/05/2020"])
    sheet.append(["PLATEAU STATE"])
    sheet.append([7, "Harmattan TV", "Jos", 9, 53, 40, 8, 51, 30, 474, 30, 1400, "16/05/2020"])
    sheet.append(["Total", 7])
    for cells in ("A1:M1", "D2:F2", "G2:I2", "A4:M4"):
        sheet.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def first_manager(site):
    manager = Visitor(site)
    invitation = site.tvws("create_manager", "first@example.org").stdout.strip()
    page = manager.submit(invitation, name="Test manager", password=given.PASSWORD)
    if "Confirm that it is you" in page.text:
        page = manager.submit(page.url, password=given.PASSWORD)
    secret = re.search(r"\b[A-Z2-7]{32}\b", page.text)[0]
    form = {"csrfmiddlewaretoken": manager.cookies["csrftoken"], "code": code_for(secret)}
    assert manager.post(page.url, form).ok
    return manager


@given.needs_shared
def test_a_request_by_mail_is_granted_channels_that_avoid_the_listed_stations(tmp_path):
    (stations := tmp_path / "stations.xlsx").write_bytes(awkward_workbook())
    states = given.SHARED / "geography/nga_states_osgof.geojson"
    with Site("serve", tmp_path / "home") as site:
        site.shrink_the_map()
        done = site.tvws("load", "boundaries", str(states), "--answer", "accuracy_km=1")
        assert done.returncode == 0, done.stderr
        done = site.tvws("load", "stations", str(stations))
        assert "On the air today: 7 of 7 stations." in done.stdout, done.stderr

        manager = first_manager(site)
        site.send(given.message(given.REQUEST, "applicant@example.org").as_bytes())
        reference = re.search(r"TVWS-[\d-]+", site.sent("applicant@", "Request received")["Subject"])[0]
        manager.submit(f"/requests/{reference}/valid/")
        proposal = f"/requests/{reference}/channels/"
        mark = re.search(r'name="mark" value="([^"]+)"', manager.open(proposal).text)[1]
        manager.submit(f"{proposal}accept/", form_at=proposal, mark=mark)

        letter = next(site.sent(reference, "Channels granted").iter_attachments())
        assert letter.get_content().startswith(b"%PDF")
        with site.database() as database:
            database.execute("SELECT channel FROM applications_allocation")
            granted = {channel for (channel,) in database.fetchall()}
        barred = manager.open("/api/v1/channels/?place=11.8105,8.8412").json()["channels"]

    assert len(granted) == 3
    assert granted.isdisjoint(AROUND_KANO)
    assert {each["channel"] for each in barred if each["eirp_dbm"] is None} >= AROUND_KANO.keys()
