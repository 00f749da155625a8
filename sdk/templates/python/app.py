"""Marks the links that lead to other sites, and leaves some routes out."""

import json

from wit_world import exports
from wit_world.exports.manifest import Lifetime, Plugin
from wit_world.imports import context
from wit_world.imports.dom import Document
from wit_world.imports.types import Route

OPTIONS_SCHEMA = {
    "type": "object",
    "properties": {
        "className": {
            "type": "string",
            "description": "The class for links to other sites.",
        },
        "skip": {
            "type": "array",
            "items": {"type": "string"},
            "description": "Routes that start like one of these get no page.",
        },
    },
    "additionalProperties": False,
}


class Manifest(exports.Manifest):
    def describe(self) -> list[Plugin]:
        return [
            Plugin(
                name="my-plugin",
                hooks=["post-process-dom", "route-process"],
                priority=None,
                options_schema=json.dumps(OPTIONS_SCHEMA),
                settings=[],
                lifetime=Lifetime.CALL,
                extensions=[],
            )
        ]


class PostProcessDom(exports.PostProcessDom):
    def process(self, page: Document, route: Route) -> None:
        options = json.loads(context.options())
        for link in page.root().select("a[href^='http:'], a[href^='https:']"):
            link.add_class(options.get("className", "external"))


class RouteProcess(exports.RouteProcess):
    def process(self, routes: list[Route]) -> list[Route]:
        skipped = tuple(json.loads(context.options()).get("skip", []))
        return [route for route in routes if not route.path.startswith(skipped)]
