"""`enrich serve`: serves the site."""

import sys
from pathlib import Path

import click

from enrich.cli import common


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@common.port_option
@click.option("--prefix", metavar="PATH", default="", help="Serve under a path, such as /ark.")
@click.option(
    "--trusted-proxy",
    metavar="ADDRESS",
    help="Believe the X-Forwarded headers of the proxy at this IP address.",
)
@click.option(
    "--settings",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="The site's settings.  [default: site.toml in the catalog's directory]",
)
@common.catalog_option
def command(
    host: str,
    port: int,
    prefix: str,
    trusted_proxy: str | None,
    settings: Path | None,
    catalog: Path,
) -> None:
    """Serve the site. A run that ends meanwhile shows without a restart."""
    serve(catalog, host, port, prefix=prefix, trusted_proxy=trusted_proxy, settings=settings)


def serve(
    catalog: Path,
    host: str,
    port: int,
    *,
    prefix: str = "",
    trusted_proxy: str | None = None,
    settings: Path | None = None,
) -> None:
    from enrich.catalog import Catalog
    from enrich.resources import load_toml
    from enrich.server.app import create_app
    from enrich.server.settings import SiteSettings
    from enrich.server.wsgi import address, listen

    Catalog(catalog).close()  # without a catalog, fail now and not on every page
    app = create_app(catalog, load_toml(settings, SiteSettings) if settings else None)
    server = listen(app, host, port, prefix=prefix, trusted_proxy=trusted_proxy)
    common.say(f"The site is at {address(server)} (Ctrl+C stops it)")
    sys.stdout.flush()
    server.run()
