"""The routes that start a download and follow it."""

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
        services.job.start(request.form.get("id", "open"))
        return jsonify(link=None)

    @blueprint.get("/library/progress")
    def progress() -> Response:
        editable = security.may_edit(services.settings)
        status = services.job.status() if editable else Status()
        return jsonify(asdict(status) | {"editable": editable})

    return blueprint
