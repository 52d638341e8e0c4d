"""A MkDocs hook that turns GitHub's maths into MathML, so the site needs no script to show it."""

import html
import re

from latex2mathml.converter import convert
from mkdocs.exceptions import PluginError

# A fenced `math` block, and $`...`$, as Markdown leaves them.
_DISPLAYED = re.compile(r'<pre class="math"><code>(.*?)</code></pre>', re.DOTALL)
_INLINE = re.compile(r"\$<code>([^<]*)</code>\$")
# TeX sets a function's name off from the factor before it, and MathML does not.
_FUNCTION = re.compile(r"(?:(?<=</mi>)|(?<=</mrow>)|(?<=</msub>)|(?<=</mn>))<mi>[a-z]{3,}</mi>")


def typeset(escaped: str, display: str) -> str:
    # latex2mathml knows `aligned` only by the name of its twin.
    latex = html.unescape(escaped).replace("{aligned}", "{align*}")
    mathml = convert(latex, display=display)
    # It copies what it does not know into the page.
    if unknown := re.search(r"\\[A-Za-z]+", mathml):
        raise PluginError(f"cannot typeset {unknown[0]} in: {latex}")
    return _FUNCTION.sub(r'<mspace width="0.167em" />\g<0>', mathml)


def on_page_content(content: str, **_: object) -> str:
    content = _DISPLAYED.sub(
        lambda m: f'<div class="formula">{typeset(m[1], "block")}</div>', content
    )
    return _INLINE.sub(lambda m: f'<span class="formula">{typeset(m[1], "inline")}</span>', content)
