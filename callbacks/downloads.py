"""The routes that start a download, follow it and cancel it."""

from dataclasses import asdict

from flask import Blueprint, Response, jsonify, request

from callbacks import security
from callbacks.services import Services
from data.downloads.job import Status


def routes(services: Services) -> Blueprint:
    blueprint = Blueprint("downloads", __name__)

    @blueprint.post("/library/fetch")
    def fetch() -> Response:
        security.require_own_page(services.settings, editing=True)
        services.job.start(request.form.get("id", "open"), request.form.get("country", ""))
        return jsonify(link=None)

    @blueprint.post("/library/cancel")
    def cancel() -> Response:
        security.require_own_page(services.settings, editing=True)
        services.job.cancel(request.form.get("id", "open"))
        return jsonify(link=None)

    @blueprint.get("/library/progress")
    def progress() -> Response:
        """`jobs` has every download, and the keys beside it are those of the first."""
        editable = security.may_edit(services.settings)
        jobs = [asdict(status) for status in services.job.statuses()] if editable else []
        return jsonify(
            (jobs[0] if jobs else asdict(Status())) | {"editable": editable, "jobs": jobs}
        )

    return blueprint
