"""The HTML report, as a file or in a notebook."""

from __future__ import annotations

import html


class Report(str):
    """A whole HTML page that asks the network for nothing. A notebook shows it."""

    __slots__ = ()

    def __repr__(self) -> str:
        """Show the size, since the page is long."""
        return f"<wct.Report: {len(self):,} characters of HTML>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and script apart from the notebook's.
        style = "width: 100%; height: 900px; border: 0"
        frame = f'sandbox="allow-scripts allow-downloads allow-modals" title="Plan" style="{style}"'
        return f'<iframe {frame} srcdoc="{html.escape(self)}"></iframe>'
