"""Makes the demo's page of credits, with the text of every licence in it."""

import html
from pathlib import Path

from markdown_it import MarkdownIt

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>来源与许可 Credits and licences</title>
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
  body { max-width: 60rem; margin: 1.5rem auto; padding: 0 1rem; }
  table { border-collapse: collapse; display: block; overflow-x: auto; }
  td, th { border: 1px solid #8886; min-width: 7em; padding: .3rem .5rem; text-align: start; }
  pre, p, li { overflow-wrap: anywhere; }
  pre { white-space: pre-wrap; }
</style>
<p><a href="./">← 声韵 shengyun</a></p>
<p lang="zh-CN">本页列出声韵所用的数据和代码的来源，以及它们的许可协议原文。</p>
"""


def credits_page(folder: Path) -> str:
    """The folder has credits.md, LICENSE and notices/."""
    notices = [folder / "LICENSE", *sorted(folder.glob("notices/*"))]
    parser = MarkdownIt("commonmark").enable("table")
    tokens = parser.parse((folder / "credits.md").read_text("utf-8"))
    for link in (child for token in tokens for child in token.children or ()):
        target = str(link.attrs.get("href", "https:"))
        if not target.startswith(("http:", "https:")):  # The site has no other page of the manual.
            name = Path(target).name
            link.attrs = {"href": f"#{name}"} if any(n.name == name for n in notices) else {}
    texts = (
        f'<h2 id="{path.name}">{path.name}</h2>\n'
        f"<pre>{html.escape(path.read_text('utf-8'))}</pre>\n"
        for path in notices
    )
    return _HEAD + str(parser.renderer.render(tokens, parser.options, {})) + "".join(texts)
