"""The public channel finder (9(A)(vii))."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from portal.pages import download, posted
from portal.throttling import HeavyThrottle, throttled
from registry.availability import formats, national_map
from registry.availability import planner as planners
from registry.availability.formats import CONTENT_TYPES, Result
from registry.availability.forms import BatchForm, LayerForm, PlaceForm
from registry.availability.planner import NoAnswer, Planner
from registry.catalogue import STATIONS
from registry.spectrum import limits
from registry.spectrum.answer import Answer


def _answer(form: PlaceForm, planner: Planner) -> Answer | None:
    try:
        return planner.ask(form.asked, anywhere=True).noting(*form.notes) if form.is_valid() else None
    except NoAnswer as cause:
        form.add_error(None, str(cause))
        return None


@login_not_required
@throttled()
def finder(request: HttpRequest) -> HttpResponse:
    planner = planners.current()
    layer = LayerForm(request.GET)
    form = PlaceForm(
        request.GET if request.GET.get("place") or request.GET.get("latitude") else None, confirming=True
    )
    form.initial = request.GET.dict()
    context: dict[str, Any] = {
        "form": form,
        "layer": layer,
        "planner": planner,
        "ages": [STATIONS.age()],
        "progress": national_map.progress(planner),
        "stamp": national_map.stamp(planner),
        "legend": national_map.POWERS if layer.chosen else national_map.COUNTS,
        "view": {
            "bounds": [[national_map.SOUTH, national_map.WEST], [national_map.NORTH, national_map.EAST]]
        },
        "formats": CONTENT_TYPES,
    }
    if answer := _answer(form, planner):
        context["view"]["point"] = point = answer.question.latitude, answer.question.longitude
        context |= {"answer": answer, "place": planner.map.locate(*point)}
    return render(request, "registry/channels/finder.html", context)


@login_not_required
@throttled()
def result(request: HttpRequest, suffix: str) -> HttpResponse:
    form = PlaceForm(request.GET)
    if suffix not in CONTENT_TYPES:
        raise Http404
    if not (answer := _answer(form, planners.current())):
        return redirect(f"{reverse('finder')}?{request.GET.urlencode()}")
    return download(
        formats.one_place(Result(form.data["place"], answer), suffix),
        f"channels.{suffix}",
        CONTENT_TYPES[suffix],
    )


@login_not_required
@throttled(HeavyThrottle, only="POST")
def batch(request: HttpRequest) -> HttpResponse:
    form = BatchForm(posted(request), request.FILES or None)
    planner = planners.current()
    if not form.is_valid():
        return render(request, "registry/channels/batch.html", {"form": form})
    results = []
    suffix = form.cleaned_data["format"]
    for number, row in form.cleaned_data["file"].items():
        name = row.get("name", f"Row {number}")
        question = form.question(row["latitude"], row["longitude"], row.get("height_m"))
        try:
            results.append(Result(name, planner.ask(question, anywhere=True)))
        except NoAnswer as cause:
            results.append(Result(name, Answer.nothing(question, str(cause))))
    return download(formats.places(results, suffix), f"channels.{suffix}", CONTENT_TYPES[suffix])


@login_not_required
@throttled()
def picture(request: HttpRequest) -> HttpResponse:
    """The national map as a PNG.

    The finder's `v` parameter changes with the map, so browsers may cache it.
    """
    full_dbm = planners.current().propagation.rules.suburban_dbm
    content = national_map.picture(LayerForm(request.GET).chosen, full_dbm)
    return HttpResponse(
        content, "image/png", headers={"Cache-Control": f"max-age={3600 if 'v' in request.GET else 0}"}
    )


@login_not_required
@throttled()
def contours(request: HttpRequest, channel: int, suffix: str) -> HttpResponse:
    if suffix not in ("geojson", "kml") or channel not in limits.CHANNELS:
        raise Http404
    content = formats.outlines(planners.current(), channel, national_map.usual_question(), suffix)
    return download(content, f"contours-{channel}.{suffix}", CONTENT_TYPES[suffix])
