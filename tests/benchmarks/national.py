"""The national map, by the demo's own workers, with Ofcom's 3,751 rows moved onto Nigeria."""

import time
from pathlib import Path

from django.utils import timezone

from tests.benchmarks.site import running_demo
from tests.live import eventually

TARGET_S, TARGET_MB = 60, 500


def peak_mb(process):
    """Of the largest of a process and its descendants."""
    status = Path(f"/proc/{process}/status").read_text()
    own = int(status.partition("VmHWM:")[2].split()[0]) / 1024
    return max([own, *map(peak_mb, Path(f"/proc/{process}/task/{process}/children").read_text().split())])


def run():
    with running_demo() as site:
        from registry.availability import national_map, planner
        from registry.models import MapTile
        from tests.given import SHARED
        from tests.registry.spectrum.given import ofcom

        if not SHARED.is_dir():
            print("Skipped: ../shared/data is absent.")
            return True
        rows = [
            f"Row {n},{s.channel},{s.latitude - 45.5:.5f},{s.longitude + 11:.5f},"
            f"{s.erp_kw},{s.antenna_height_m or ''}"
            for n, s in enumerate(ofcom())
        ]

        def seconds_to_build(*lines):
            headings = "Site,Channel,Latitude,Longitude,ERP (kW),Antenna height (m)"
            (path := site.home / "stations.csv").write_text("\n".join([headings, *lines]))
            site.tvws("load", "stations", str(path)).check_returncode()
            start, since = time.perf_counter(), timezone.now()
            eventually(lambda: national_map.progress(planner.current()).is_complete, seconds=600)
            return time.perf_counter() - start, MapTile.objects.filter(built_at__gte=since).count()

        whole_s, tiles = seconds_to_build(*rows)
        again_s, again = seconds_to_build(*rows, "One more,30,12.5,5.5,0.1,60")
        megabytes, places = (
            peak_mb(site.process.pid),
            (national_map.cells()[..., 0] != national_map.OUTSIDE).sum(),
        )
    print(f"\nNigeria at 5 km, {places:,} places: {whole_s:.0f} s for {tiles} tiles; {megabytes:.0f} MB")
    print(f"  after one more station: {again_s:.0f} s for {again} tiles")
    return whole_s <= TARGET_S and megabytes <= TARGET_MB
