"""What a page holds, as the standard library's HTML parser sees it."""

import base64
from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.addresses, self.headings = [], [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, text):
        if text.strip():
            self.texts.append(text.strip())
            self.headings += [text] * (self.tags[-1] == "h2")

    def after(self, label):
        return self.texts[self.texts.index(label) + 1]

    @property
    def pictures(self):
        prefix = "data:image/png;base64,"
        found = (address for address in self.addresses if address.startswith(prefix))
        return [base64.b64decode(address.removeprefix(prefix)) for address in found]
