"""The words of a file, as its reader sees them."""

import html
import io
import re

from pptx import Presentation
from pypdf import PdfReader


def _tidy(text):
    return " ".join(text.split())


def markup_words(content):
    body = re.sub(r"<(style|title)>.*?</\1>|</?tspan[^>]*>", "", content.decode(), flags=re.DOTALL)
    return _tidy(html.unescape(re.sub(r"<[^>]*>", " ", body)))


def pdf_pages(content):
    return [_tidy(page.extract_text()) for page in PdfReader(io.BytesIO(content)).pages]


def slides(content):
    return list(Presentation(io.BytesIO(content)).slides)


def words_in(content, ending):
    if ending == ".pdf":
        return " ".join(pdf_pages(content))
    if ending == ".pptx":
        shapes = [shape for slide in slides(content) for shape in slide.shapes]
        return _tidy(" ".join(shape.text for shape in shapes if shape.has_text_frame))
    return markup_words(content)


def says(words, sentence):
    """Whatever the breaks between lines."""
    return "".join(sentence.split()) in "".join(words.split())
